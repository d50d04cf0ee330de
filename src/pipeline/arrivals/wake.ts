// Ticks the trails that have work pending, and looks for their messages. Searching and reading take no turn.

import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import type { Observation, Probe, Probed } from "../../engine/trails/observations";
import { movesAtOnce, sought } from "../../engine/trails/pending";
import { readAll } from "../common/read-messages";
import { inTurn, unattended } from "../common/tasks";
import { ofKind } from "../filtering/observe";
import type { Pipeline } from "../pipeline";
import { advanceTrails } from "./runner";

/** A tick that is further off than this only ends a wait, which the next occasion does as well. */
const WORTH_STAYING_AWAKE_MS = 7000;
const BEAT_MS = 250;

/** Keeps ticking while a trail will soon be due. */
export function wakeWhenDue(pipeline: Pipeline): void {
  const { records, clock } = pipeline;
  if (pipeline.wakeCalls++ > 0) return;
  const loop = unattended(pipeline, async () => {
    for (;;) {
      await clock.sleep(BEAT_MS);
      pipeline.wakeCalls = 1;
      const wait = ((await records.trails.nextWake()) ?? Number.POSITIVE_INFINITY) - clock.now();
      if (wait <= 0) await wake(pipeline, new Set());
      else if (wait > WORTH_STAYING_AWAKE_MS && pipeline.wakeCalls === 1) return;
    }
  });
  void loop.finally(() => {
    pipeline.wakeCalls = 0;
  });
}

/** Ticks what is due, and what is looked for in these folders. */
export async function wake(pipeline: Pipeline, folderIds: ReadonlySet<string> | "all"): Promise<void> {
  const commands = await inTurn(pipeline, async (turn) => {
    const pending = await turn.records.trails.pending();
    const atOnce = movesAtOnce(pending.filter(({ suspicion }) => (suspicion?.time ?? 0) > turn.caughtUpAt));
    const due = pending.filter(
      (trail) =>
        (trail.wakeAt ?? 0) <= turn.clock.now() ||
        sought(trail).some(({ message }) => folderIds === "all" || folderIds.has(message.folderId)),
    );
    const ticks = due.map(
      ({ fingerprint }): Observation => ({
        kind: "tick",
        message: { fingerprint },
        movedAtOnce: atOnce.get(fingerprint) ?? 0,
      }),
    );
    return advanceTrails(turn, ticks);
  });
  // Each folder goes at its own pace.
  for (const [folderId, group] of groupBy(ofKind(commands, "probe"), ({ message }) => message.folderId))
    void unattended(pipeline, () => pipeline.locks.run(`probe ${folderId}`, () => probe(pipeline, group)));
}

async function probe(pipeline: Pipeline, group: readonly Probe[]): Promise<void> {
  const located = await pipeline.mail.locate(group.map(({ message }) => message));
  const answers: Probed[] = [];
  for (const [index, { message, compare }] of group.entries()) {
    const found = located[index] ?? null;
    const comparison = compare && (await compared(pipeline, found, compare));
    answers.push({ kind: "probed", message, found, compared: comparison });
  }
  await inTurn(pipeline, async (turn) => {
    // Whatever has happened to a message meanwhile is the later word.
    const current = await Promise.all(located.map((message) => message && turn.mail.byId(message)));
    const standing = answers.flatMap((answer, index) => {
      const found = current[index] ?? null;
      return found || (answer.compared && !answer.found) ? { ...answer, found } : [];
    });
    await advanceTrails(turn, standing);
  });
}

async function compared(
  pipeline: Pipeline,
  found: Message | null,
  { time, oldFolderId, reads }: NonNullable<Probe["compare"]>,
): Promise<Probed["compared"]> {
  // A sweep may be of thousands. Those count as moved only once an event says that they have left.
  if (!found || !reads) return { time, identity: null, oldCopy: { identity: null } };
  const [oldCopy] = oldFolderId ? await pipeline.mail.locate([{ ...found, folderId: oldFolderId }]) : [];
  const both = await readAll(pipeline, oldCopy ? [found, oldCopy] : [found]);
  const [identity = null, oldIdentity = null] = both.map(({ analysis }) => analysis?.identity);
  return { time, identity, oldCopy: oldCopy ? { identity: oldIdentity } : null };
}
