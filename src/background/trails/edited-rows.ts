import { refOf } from "../../engine/mail/message-ref";
import type { Command, Place } from "../../engine/trails/observations";
import type { HistoryRow } from "../../store/history/history-entry";
import type { FolderMap } from "../folder-map";

/** Those of a message's history rows that the command changes, as they then are. */
export function editedRows(rows: readonly HistoryRow[], command: Command, folders: FolderMap): HistoryRow[] {
  if (command.kind === "disown")
    return rows.map((row) => ({
      ...row,
      ownTags: row.ownTags?.filter((tag) => !command.tags.includes(tag)),
    }));
  if (command.kind !== "place") return [];
  const { message, to, historyId } = command;
  const near = rows.filter(({ place }) => [message.folderId, to?.folderId].includes(place.folderId));
  // Where several rows have these headers, the id tells them apart while it lasts.
  const same = near.filter(({ id, place }) => (historyId ? id === historyId : place.id === message.id));
  return (same.length > 0 ? same : near).map((row) => placed(row, command, folders));
}

function placed(row: HistoryRow, command: Place, folders: FolderMap): HistoryRow {
  const { message, to, historyId, wasOnlyCopied, isOrigin } = command;
  if (!to) return { ...row, problem: null, discarded: true };
  const unmoved = row.deeds.filter((deed) => deed !== "moved");
  return {
    ...row,
    place: refOf(to),
    placedAt: Date.now(),
    problem: null,
    discarded: folders.isIn(to.folderId, "trash"),
    ...(isOrigin && { originFolderId: message.folderId }),
    ...(row.id === historyId && {
      deeds: [...unmoved, "moved"],
      movedTo: folders.find(to.folderId)?.name ?? null,
    }),
    ...(wasOnlyCopied && { deeds: unmoved, movedTo: null, problem: { code: "moveCopied", detail: "" } }),
  };
}
