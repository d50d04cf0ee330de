import { ChaffError, type Failure } from "../../engine/chaff-error";
import { answerTopic } from "../../engine/data/said-times";
import { MAX_RULES } from "../../engine/decision/rules";
import { isEmpty } from "../../engine/mail/mail-change";
import type { MessageRef } from "../../engine/mail/message-ref";
import type { LastAction } from "../../store/meta";
import type { Store } from "../../store/store";
import { locate, locateAnywhere } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { applyChanges } from "../actions/apply-plan";
import type { Outcome } from "../api";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { report } from "../runtime/failures";
import { pause } from "../runtime/keep-awake";
import { settledPartOf, untilSettled } from "../settling/undo-record";
import { observe } from "../trails/observe";

/** A message moved on an IMAP server shows in its new folder only a moment later. */
const LOOK_AGAIN_MS = [0, 200, 500, 1000, 2000];

export async function undoLastAction(store: Store): Promise<Outcome> {
  await untilSettled();
  const last = await store.database.getMeta("lastAction");
  if (!last) throw new ChaffError("nothingToUndo");
  return takeBack(store, last);
}

/** For Thunderbird's own Undo. If `retract` ends the last action, the mail that followed that comes back too. */
export async function withSettledMailUndone(store: Store, retract: () => Promise<unknown>): Promise<void> {
  const last = await store.database.getMeta("lastAction");
  await retract();
  const settled = last && settledPartOf(last);
  if (settled && !(await store.database.getMeta("lastAction"))) await takeBack(store, settled);
}

async function takeBack(store: Store, last: LastAction): Promise<Outcome> {
  if (last.removedRule) await restoreRule(store, last.removedRule);
  await restoreRecords(store, last);
  broadcastChange("history", "lists", "buckets", "database");

  const failures: Failure[] = [];
  const changed = last.mail.filter(({ change }) => !isEmpty(change));
  const found = await findAgain(changed.map(({ message }) => message));
  const acts = changed.flatMap(({ change }, index) => {
    const message = found[index];
    if (!message) report(failures, { code: "messageMissing", detail: "" });
    return message ? { message, change } : [];
  });
  for (const { failure } of await applyChanges(store, acts)) report(failures, failure);
  return { done: last.count, failures };
}

/** Other rules may have changed since, and stay as they are. */
function restoreRule(store: Store, { rule, index }: NonNullable<LastAction["removedRule"]>): Promise<void> {
  return store.configuring(async () => {
    if (store.rules.length >= MAX_RULES) throw new ChaffError("limitReached", String(MAX_RULES));
    await store.configure(() => store.putRules(store.rules.toSpliced(index, 0, rule)));
  });
}

async function restoreRecords(
  store: Store,
  { lessons, lists, history, tallies, mail, dismissed }: LastAction,
): Promise<void> {
  const folders = await loadFolderMap(store);
  await store.lessons.revise(
    lessons,
    (revision) => {
      for (const { model, identity, before } of lessons) {
        if (before) revision.put(before);
        else revision.remove(model, identity);
      }
    },
    async () => {
      await store.said.note(lessons.map(answerTopic));
      await store.lists.restore(lists);
      await store.history.put(history.flatMap(({ before }) => before ?? []));
      await store.database.history.bulkDelete(history.filter(({ before }) => !before).map(({ id }) => id));
      await store.tallies.add(tallies.map((change) => ({ ...change, by: -change.by })));
      await bringBack(store, dismissed);
      await observe(
        store,
        folders,
        mail.map(({ message }) => ({ kind: "answered", message, word: "undo" })),
      );
      await store.database.meta.delete("lastAction");
    },
  );
}

async function bringBack({ database }: Store, dismissed: LastAction["dismissed"] = {}): Promise<void> {
  for (const list of Object.keys(dismissed) as (keyof typeof dismissed)[]) {
    const all = [...(dismissed[list] ?? []), ...((await database.getMeta(list)) ?? [])];
    // It may have been listed again meanwhile.
    const distinct = new Map(all.map((entry) => ["identity" in entry ? entry.identity : entry.key, entry]));
    await database.meta.put(
      [...distinct.values()].sort((a, b) => b.time - a.time),
      list,
    );
  }
}

async function findAgain(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
  for (const wait of LOOK_AGAIN_MS) {
    await pause(wait);
    const found = await locate(refs);
    if (!found.includes(null)) return found;
  }
  return locateAnywhere(refs);
}
