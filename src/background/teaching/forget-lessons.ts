// Takes back what the user taught of particular messages, however long ago. The mail stays as it is.

import { ChaffError } from "../../engine/chaff-error";
import { answerTopic } from "../../engine/data/said-times";
import type { HistoryRow } from "../../engine/history/history-row";
import { originOf } from "../../engine/trails/trail";
import type { Store } from "../../store/store";
import { actionOf, recordAction } from "../actions/last-action";
import type { Outcome } from "../api";
import { broadcastChange } from "../runtime/changes";
import { corrections } from "./answered-rows";

type Parts = { label: boolean; bucket: boolean };

export async function forgetLessons(store: Store, historyIds: readonly number[]): Promise<Outcome> {
  const done = await takeBackLessons(store, historyIds, () => ({ label: true, bucket: true }), true);
  if (done === 0) throw new ChaffError("nothingToUndo");
  return { done, failures: [] };
}

/** Returns how many of the rows' messages had such a lesson. */
export async function takeBackLessons(
  store: Store,
  historyIds: readonly number[],
  partsOf: (historyId: number) => Parts | undefined,
  isUndoable = false,
): Promise<number> {
  const parts = new Map<string, Parts>();
  for (const { id, identity, taught, taughtBucketId } of await store.history.existing(historyIds)) {
    const label = taught !== null && partsOf(id)?.label === true;
    const bucket = taughtBucketId !== null && partsOf(id)?.bucket === true;
    if (label || bucket) parts.set(identity, { label, bucket });
  }
  if (parts.size === 0) return 0;
  const rows = (await store.history.byIdentity([...parts.keys()])).flat();
  const ids = [...parts].flatMap(([identity, { label, bucket }]) => [
    ...(label ? [{ model: "junk" as const, identity }] : []),
    ...(bucket ? [{ model: "buckets" as const, identity }] : []),
  ]);
  const rowOf = new Map(rows.map((row) => [row.identity, row]));
  const last = await store.database.getMeta("lastAction");
  const time = Date.now();
  const edited = rows.map((row) => withoutLesson(row, parts.get(row.identity)));

  await store.lessons.revise(
    ids,
    (revision) => {
      for (const { model, identity } of ids) {
        const row = rowOf.get(identity);
        const source = model === "junk" ? row?.taughtBy : row?.bucketTaughtBy;
        if (revision.get(model, identity)?.origin !== originOf(source)) continue;
        // What the lesson replaced is known only while it is the last action.
        const before = last?.lessons.find(
          (each) => each.model === model && each.identity === identity,
        )?.before;
        if (before?.origin === "training") revision.put(before);
        else revision.remove(model, identity);
      }
    },
    async (changes) => {
      const listed = rows.flatMap((row) => (parts.get(row.identity)?.label && row.allowListBefore) || []);
      await store.said.note(changes.map(answerTopic));
      const lists = await store.lists.restore(
        listed.map(({ pattern, entry }) => ({ list: "allow", pattern, before: entry })),
      );
      await store.history.put(edited);
      // A row that tells only of its lesson has nothing left to say.
      const isEmpty = (row: HistoryRow): boolean =>
        row.reason.kind === "taught" &&
        row.deeds.length === 0 &&
        row.taught === null &&
        row.taughtBucketId === null;
      await store.database.history.bulkDelete(edited.filter(isEmpty).map(({ id }) => id));
      const tallies = [
        ...rows.flatMap((row) => corrections(row, time, -1)),
        ...edited.flatMap((row) => corrections(row, time, 1)),
      ];
      await store.tallies.add(tallies);
      const lessons = changes.map(({ model, identity, before }) => ({ model, identity, before }));
      const history = rows.map((before) => ({ id: before.id, before }));
      if (isUndoable)
        await recordAction(store, actionOf("forget", parts.size, { lessons, lists, history, tallies }));
      else if (last?.lessons.some(({ identity }) => parts.has(identity)))
        await store.database.meta.delete("lastAction");
    },
  );
  broadcastChange("history", "lists", "buckets", "database");
  return parts.size;
}

function withoutLesson(row: HistoryRow, parts: Parts | undefined): HistoryRow {
  return {
    ...row,
    ...(parts?.label && { taught: null, taughtBy: undefined, allowListBefore: undefined }),
    ...(parts?.bucket && { taughtBucketId: null, bucketTaughtBy: undefined }),
  };
}
