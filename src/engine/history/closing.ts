// A question also ends without an answer on this computer. That teaches nothing: Chaff on another computer takes
// the Unsure tag off for either answer, and also when it has merely made up its mind.
import type { Message } from "../mail/message-ref";
import { UNSURE_TAG } from "../mail/own-tags";
import { DAY_MS } from "../time";
import type { Trail } from "../trails/trail";
import { ECHO_MS } from "../trails/windows";
import { type HistoryRow, isWaiting } from "./history-row";

/** Its tag says whether it still waits. Mail that was moved may have lost its tags on the way. */
export function goesByTag(row: HistoryRow, now: number): boolean {
  const { closed, ownTags = [], place, originFolderId } = row;
  // A tag comes back with an Undo on the other computer, or when the server was slow to store it.
  const mayReopen = closed?.by === "untagging" && closed.time > now - DAY_MS;
  const wasTagged = ownTags.includes(UNSURE_TAG);
  return (
    wasTagged &&
    place.folderId === originFolderId &&
    isWaiting(mayReopen ? { ...row, closed: undefined } : row)
  );
}

/** What the row's `closed` should be, given its message as it is now. */
export function closedByTag(
  row: HistoryRow,
  { tags }: Message,
  { ownMarks }: Trail,
  now: number,
): HistoryRow["closed"] {
  const isBeingTagged = ownMarks?.awaited.includes(`tagged ${UNSURE_TAG}`) && ownMarks.time > now - ECHO_MS;
  if (!goesByTag(row, now) || isBeingTagged) return row.closed;
  return tags.includes(UNSURE_TAG) ? undefined : (row.closed ?? { by: "untagging", time: now });
}
