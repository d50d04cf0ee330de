// A phone's move takes seconds to notice, so the sender's next message, from the same fetch, may be filed by then.

import type { HistoryRow } from "../../engine/history/history-row";
import type { Correction } from "../../engine/kinds/corrections";
import { reverseOf } from "../../engine/mail/mail-change";
import { mailboxOf } from "../../engine/senders/mailbox";
import { loadFolderMap } from "../common/folder-map";
import { applyChanges, placeAfter } from "../filtering/apply-plan";
import { Planner } from "../filtering/plan";
import { bucketTally } from "../history-views";
import type { InTurn } from "../pipeline";
import { addToUndo } from "./last-action";

const ROWS_SEARCHED = 500;
const SAME_FETCH_MS = 30_000;

/** Returns to the inbox what these corrections would have kept there. The Undo of the action at `since` covers it. */
export async function bringBackJustFiled(
  pipeline: InTurn,
  corrections: readonly Correction[],
  noticedAt: number,
  since: number,
): Promise<void> {
  const { records, mail } = pipeline;
  const keys = new Set(corrections.flatMap(({ key, goesTo }) => (goesTo === "inbox" ? key : [])));
  if (keys.size === 0) return;
  const folders = await loadFolderMap(pipeline);
  const isOvertaken = ({ time, filedBy, bucketId, taughtBucketId, place, sender }: HistoryRow): boolean => {
    const { kind } = records.buckets.find(({ id }) => id === bucketId) ?? {};
    const liesAsFiled = filedBy && taughtBucketId === null && folders.bucketIn(place.folderId) === bucketId;
    return (
      time > noticedAt - SAME_FETCH_MS &&
      Boolean(liesAsFiled) &&
      keys.has(`${kind} ${mailboxOf(sender).address}`)
    );
  };
  // Mail that is filed before Chaff can rate counts as unsure.
  const latest = await Promise.all(
    (["good", "unsure"] as const).map((view) => records.history.latest(view, ROWS_SEARCHED)),
  );
  const rows = latest.flat().filter(isOvertaken);
  const found = await mail.locate(rows.map(({ place }) => place));
  const planner = new Planner(records, folders);
  const acts = rows.flatMap((row, index) => {
    const message = found[index];
    return message
      ? { row, message, ...planner.inBucket(message, null, { ownTags: row.ownTags ?? [] }) }
      : [];
  });
  if (acts.length === 0) return;
  const results = await applyChanges(pipeline, acts);
  const moved = acts.filter((_, index) => results[index]?.moved);
  const tallies = moved.map(({ row }) => bucketTally(row.bucketId as number, "filed", -1));
  await records.history.edit(
    moved.map(({ row }) => row.id),
    ({ deeds }) => ({
      bucketId: null,
      filedBy: "sender",
      movedTo: null,
      deeds: deeds.filter((deed) => deed !== "moved"),
    }),
  );
  await records.tallies.add(tallies);
  const changes = {
    history: moved.map(({ row }) => ({ id: row.id, before: row })),
    tallies,
    mail: moved.map((act) => ({
      message: placeAfter(act, true),
      change: reverseOf(act.message, act.change),
    })),
  };
  await addToUndo(pipeline, since, changes, { moved: 0, cleared: 0, offered: 0 });
}
