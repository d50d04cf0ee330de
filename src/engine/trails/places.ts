// The history's rows follow their message.
import type { HistoryRow } from "../history/history-row";
import { type MessageRef, refOf } from "../mail/message-ref";
import type { Draft } from "./draft";

interface Placing {
  /** The row whose verdict has thereby been carried out. */
  historyId?: number;
  /** Chaff's move has left it where it was. */
  wasOnlyCopied?: boolean;
  /** Not junk will take it back to its old folder. */
  isOrigin?: boolean;
}

export function place(draft: Draft, from: MessageRef, to: MessageRef, placing: Placing = {}): void {
  const { folders, now } = draft.context;
  const { historyId, wasOnlyCopied, isOrigin } = placing;
  for (const row of rowsOf(draft, from, to, historyId)) {
    const unmoved = row.deeds.filter((deed) => deed !== "moved");
    const movedTo = folders.find(to.folderId)?.name ?? null;
    draft.record(row, {
      place: refOf(to),
      placedAt: now,
      problem: null,
      discarded: folders.isIn(to.folderId, "trash"),
      ...(isOrigin && { originFolderId: from.folderId }),
      ...(row.id === historyId && { deeds: [...unmoved, "moved"], movedTo }),
      ...(wasOnlyCopied && { deeds: unmoved, movedTo: null, problem: { code: "moveCopied", detail: "" } }),
    });
  }
}

export function placeNowhere(draft: Draft, message: MessageRef): void {
  draft.do({ kind: "noteVanished", message });
  for (const row of rowsOf(draft, message, message)) draft.record(row, { problem: null, discarded: true });
}

function rowsOf({ editedRows }: Draft, from: MessageRef, to: MessageRef, historyId?: number): HistoryRow[] {
  const near = editedRows.filter(({ place }) => [from.folderId, to.folderId].includes(place.folderId));
  // Where several rows have these headers, the id tells them apart while it lasts.
  const same = historyId
    ? editedRows.filter(({ id }) => id === historyId)
    : near.filter(({ place }) => place.id === from.id);
  return same.length > 0 ? same : near;
}
