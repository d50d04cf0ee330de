import { ChaffError, type Failure } from "../../engine/chaff-error";
import { answerTopic } from "../../engine/data/said-times";
import { MAX_RULES } from "../../engine/decision/rules";
import { isEmpty } from "../../engine/mail/mail-change";
import type { Message, MessageRef } from "../../engine/mail/message-ref";
import { report } from "../common/failures";
import { loadFolderMap } from "../common/folder-map";
import { applyChanges } from "../filtering/apply-plan";
import { correct } from "../filtering/corrections";
import { observe } from "../filtering/observe";
import type { InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { Outcome } from "../results";
import type { LastAction, Values } from "../rows";
import { endOfFollowUps, followUpOf } from "./last-action";

/** A message moved on an IMAP server shows in its new folder only a moment later. */
const LOOK_AGAIN_MS = [0, 200, 500, 1000, 2000];

export async function undoLastAction(pipeline: InTurn): Promise<Outcome> {
  await endOfFollowUps(pipeline);
  const last = await pipeline.records.getMeta("lastAction");
  if (!last) throw new ChaffError("nothingToUndo");
  return takeBack(pipeline, last);
}

/** For Thunderbird's own Undo. If `retract` ends the last action, the mail that followed that comes back too. */
export async function withFollowUpUndone(pipeline: InTurn, retract: () => Promise<unknown>): Promise<void> {
  const last = await pipeline.records.getMeta("lastAction");
  await retract();
  const followUp = last && followUpOf(last);
  if (followUp && !(await pipeline.records.getMeta("lastAction"))) await takeBack(pipeline, followUp);
}

async function takeBack(pipeline: InTurn, last: LastAction): Promise<Outcome> {
  if (last.removedRule) await restoreRule(pipeline.records, last.removedRule);
  await restoreRecords(pipeline, last);
  pipeline.notify.changed("history", "lists", "buckets", "database");

  const failures: Failure[] = [];
  const changed = last.mail.filter(({ change }) => !isEmpty(change));
  const found = await findAgain(
    pipeline,
    changed.map(({ message }) => message),
  );
  const acts = changed.flatMap(({ change }, index) => {
    const message = found[index];
    if (!message) report(failures, { code: "messageMissing", detail: "" });
    return message ? { message, change } : [];
  });
  for (const { failure } of await applyChanges(pipeline, acts)) report(failures, failure);
  return { done: last.count, failures };
}

/** Other rules may have changed since, and stay as they are. */
function restoreRule(
  records: Records,
  { rule, index }: NonNullable<LastAction["removedRule"]>,
): Promise<void> {
  return records.configuring(async () => {
    if (records.rules.length >= MAX_RULES) throw new ChaffError("limitReached", String(MAX_RULES));
    await records.configure(() => records.putRules(records.rules.toSpliced(index, 0, rule)));
  });
}

async function restoreRecords(
  pipeline: InTurn,
  { lessons, lists, history, tallies, mail, dismissed, corrections = [] }: LastAction,
): Promise<void> {
  const { records } = pipeline;
  const folders = await loadFolderMap(pipeline);
  await records.lessons.revise(
    lessons,
    (revision) => {
      for (const { model, identity, before } of lessons) {
        if (before) revision.put(before);
        else revision.remove(model, identity);
      }
    },
    async () => {
      await records.said.note(lessons.map(answerTopic));
      await correct(records, corrections);
      await records.lists.restore(lists);
      await records.history.put(history.flatMap(({ before }) => before ?? []));
      await records.history.delete(history.filter(({ before }) => !before).map(({ id }) => id));
      await records.tallies.add(tallies.map((change) => ({ ...change, by: -change.by })));
      await bringBack(records, dismissed);
      await observe(
        pipeline,
        folders,
        mail.map(({ message }) => ({ kind: "answered", message, word: "undo" })),
      );
      await records.deleteMeta("lastAction");
    },
  );
}

async function bringBack(records: Records, dismissed: LastAction["dismissed"] = {}): Promise<void> {
  for (const list of Object.keys(dismissed) as (keyof typeof dismissed)[]) {
    const all = [...(dismissed[list] ?? []), ...((await records.getMeta(list)) ?? [])];
    // It may have been listed again meanwhile.
    const distinct = new Map(all.map((entry) => ["identity" in entry ? entry.identity : entry.key, entry]));
    await records.putMeta(
      list,
      [...distinct.values()].sort((a, b) => b.time - a.time) as Values[typeof list],
    );
  }
}

async function findAgain(
  { mail, clock }: Pipeline,
  refs: readonly MessageRef[],
): Promise<(Message | null)[]> {
  for (const wait of LOOK_AGAIN_MS) {
    await clock.sleep(wait);
    const found = await mail.locate(refs);
    if (!found.includes(null)) return found;
  }
  return mail.locateAnywhere(refs);
}
