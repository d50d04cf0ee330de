// Ticks the trails that have work pending, and looks for their messages. Searching and reading take no turn.

import type { Observation, Probe, Probed } from "../../engine/trails/observations";
import { movesAtOnce, sought } from "../../engine/trails/pending";
import { Mutexes } from "../../store/mutex";
import type { Store } from "../../store/store";
import { byId, locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { readAll } from "../reading/read-messages";
import { pause } from "../runtime/keep-awake";
import { runInOrder, unattended } from "../runtime/tasks";
import { ofKind } from "../trails/observe";
import { follow } from "./runner";

/** A tick that is further off than this only ends a wait, which the next occasion does as well. */
const WORTH_STAYING_AWAKE_MS = 7000;
const BEAT_MS = 250;

const probes = new Mutexes<string>();
/** Counts the calls since the loop last looked. */
let calls = 0;

/** Keeps ticking while a trail will soon be due. */
export function wakeWhenDue(): void {
  if (calls++ > 0) return;
  const loop = unattended(async (store) => {
    for (;;) {
      await pause(BEAT_MS);
      calls = 1;
      const wait = ((await store.trails.nextWake()) ?? Number.POSITIVE_INFINITY) - Date.now();
      if (wait <= 0) await wake(new Set());
      else if (wait > WORTH_STAYING_AWAKE_MS && calls === 1) return;
    }
  });
  void loop.finally(() => {
    calls = 0;
  });
}

/** Ticks what is due, and what is looked for in these folders. */
export async function wake(folderIds: ReadonlySet<string> | "all"): Promise<void> {
  const commands = await runInOrder(async (store) => {
    const pending = await store.trails.pending();
    const atOnce = movesAtOnce(pending);
    const due = pending.filter(
      (trail) =>
        (trail.wakeAt ?? 0) <= Date.now() ||
        sought(trail).some(({ message }) => folderIds === "all" || folderIds.has(message.folderId)),
    );
    const ticks = due.map(
      ({ fingerprint }): Observation => ({
        kind: "tick",
        message: { fingerprint },
        movedAtOnce: atOnce.get(fingerprint) ?? 0,
      }),
    );
    return follow(store, ticks);
  });
  // Each folder goes at its own pace.
  for (const [folderId, group] of Map.groupBy(ofKind(commands, "probe"), ({ message }) => message.folderId))
    void unattended((store) => probes.run(folderId, () => probe(store, group)));
}

async function probe(store: Store, group: readonly Probe[]): Promise<void> {
  const located = await locate(group.map(({ message }) => message));
  const answers: Probed[] = [];
  for (const [index, { message, compare }] of group.entries()) {
    const found = located[index] ?? null;
    const comparison = compare && (await compared(store, found, compare));
    answers.push({ kind: "probed", message, found, compared: comparison });
  }
  await runInOrder(async () => {
    // Whatever has happened to a message meanwhile is the later word.
    const current = await Promise.all(located.map((message) => message && byId(message)));
    const standing = answers.flatMap((answer, index) => {
      const found = current[index] ?? null;
      return found || (answer.compared && !answer.found) ? { ...answer, found } : [];
    });
    await follow(store, standing);
  });
}

async function compared(
  store: Store,
  found: Message | null,
  { time, oldFolderId, reads }: NonNullable<Probe["compare"]>,
): Promise<Probed["compared"]> {
  // A sweep may be of thousands. Only word of their leaving settles those.
  if (!found || !reads) return { time, identity: null, oldCopy: { identity: null } };
  const [oldCopy] = oldFolderId ? await locate([{ ...found, folderId: oldFolderId }]) : [];
  const both = await readAll(store, oldCopy ? [found, oldCopy] : [found]);
  const [identity = null, oldIdentity = null] = both.map(({ analysis }) => analysis?.identity);
  return { time, identity, oldCopy: oldCopy ? { identity: oldIdentity } : null };
}
