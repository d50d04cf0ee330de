// Takes back what the user taught of particular messages, however long ago. The mail stays as it is.

import { ChaffError } from "../../engine/chaff-error";
import { answerTopic } from "../../engine/data/said-times";
import type { HistoryRow } from "../../engine/history/history-row";
import { originOf } from "../../engine/trails/trail";
import { correct } from "../filtering/corrections";
import type { Pipeline } from "../pipeline";
import type { Outcome } from "../results";
import { corrections } from "./answered-rows";
import { actionOf, recordAction } from "./last-action";

type Parts = { label: boolean; bucket: boolean };

export async function forgetLessons(pipeline: Pipeline, historyIds: readonly number[]): Promise<Outcome> {
  const done = await takeBackLessons(pipeline, historyIds, () => ({ label: true, bucket: true }), true);
  if (done === 0) throw new ChaffError("nothingToUndo");
  return { done, failures: [] };
}

/** Returns how many of the rows' messages had such a lesson. */
export async function takeBackLessons(
  { records, clock, notify }: Pipeline,
  historyIds: readonly number[],
  partsOf: (historyId: number) => Parts | undefined,
  isUndoable = false,
): Promise<number> {
  const parts = new Map<string, Parts>();
  for (const { id, identity, taught, taughtBucketId } of await records.history.existing(historyIds)) {
    const label = taught !== null && partsOf(id)?.label === true;
    const bucket = taughtBucketId !== null && partsOf(id)?.bucket === true;
    if (label || bucket) parts.set(identity, { label, bucket });
  }
  if (parts.size === 0) return 0;
  const rows = (await records.history.byIdentity([...parts.keys()])).flat();
  const ids = [...parts].flatMap(([identity, { label, bucket }]) => [
    ...(label ? [{ model: "junk" as const, identity }] : []),
    ...(bucket ? [{ model: "buckets" as const, identity }] : []),
  ]);
  const rowOf = new Map(rows.map((row) => [row.identity, row]));
  const last = await records.getMeta("lastAction");
  const time = clock.now();
  const edited = rows.map((row) => withoutLesson(row, parts.get(row.identity)));

  await records.lessons.revise(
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
      await records.said.note(changes.map(answerTopic));
      const lists = await records.lists.restore(
        listed.map(({ pattern, entry }) => ({ list: "allow", pattern, before: entry })),
      );
      const corrected = await correct(
        records,
        rows.flatMap((row) => (parts.get(row.identity)?.bucket && row.correctionBefore) || []),
      );
      await records.history.put(edited);
      // A row that tells only of its lesson has nothing left to say.
      const isEmpty = (row: HistoryRow): boolean =>
        row.reason.kind === "taught" &&
        row.deeds.length === 0 &&
        row.taught === null &&
        row.taughtBucketId === null;
      await records.history.delete(edited.filter(isEmpty).map(({ id }) => id));
      const tallies = [
        ...rows.flatMap((row) => corrections(row, time, -1)),
        ...edited.flatMap((row) => corrections(row, time, 1)),
      ];
      await records.tallies.add(tallies);
      const lessons = changes.map(({ model, identity, before }) => ({ model, identity, before }));
      const history = rows.map((before) => ({ id: before.id, before }));
      if (isUndoable)
        await recordAction(
          records,
          actionOf(clock, "forget", parts.size, { lessons, lists, history, tallies, corrections: corrected }),
        );
      else if (
        last?.lessons.some(({ identity }) => parts.has(identity)) ||
        (last?.corrections?.length && last.history.some(({ id }) => historyIds.includes(id)))
      )
        await records.deleteMeta("lastAction");
    },
  );
  notify.changed("history", "lists", "buckets", "database");
  return parts.size;
}

function withoutLesson(row: HistoryRow, parts: Parts | undefined): HistoryRow {
  return {
    ...row,
    ...(parts?.label && { taught: null, taughtBy: undefined, allowListBefore: undefined }),
    ...(parts?.bucket && { taughtBucketId: null, bucketTaughtBy: undefined, correctionBefore: undefined }),
  };
}
