// What the junk flags, stars and tags that are set in Thunderbird teach.

import { isWaiting } from "../history/history-row";
import type { Message } from "../mail/message-ref";
import { JUNK_TAG, UNSURE_TAG } from "../mail/own-tags";
import type { Draft } from "./draft";
import type { Flagged } from "./observations";
import { foreignMarks } from "./own-acts";
import type { Mark } from "./trail";
import { isComingIn, learnsIn } from "./why-a-move-teaches";

export function flagged(draft: Draft, { message, marks: reported, isSelected, isArriving }: Flagged): void {
  const { context } = draft;
  // On IMAP, Thunderbird takes any keyword with "junk" in it for a junk flag, and so Chaff's own tag too.
  const isEchoOfTag = (mark: Mark): boolean => mark === "junk true" && message.tags.includes(JUNK_TAG);
  const marks = foreignMarks(draft, reported).filter((mark) => !isEchoOfTag(mark));
  if (marks.includes("junk true")) draft.do({ kind: "noteForeignFlag", message });
  // Thunderbird's filter, the server and the Junk button all flip this flag alike.
  const pressed = isSelected ? marks.findLast((mark) => mark.startsWith("junk ")) : undefined;
  const removed = marks
    .flatMap((mark) => /^untagged (.*)/.exec(mark)?.[1] ?? [])
    .filter((tag) => !message.tags.includes(tag));
  if (pressed || removed.length > 0) draft.giveWay();

  const isFiltersDoing =
    message.isNew && context.folders.isWatched(message.folderId) && isComingIn(draft, message, isArriving);
  const learns = learnsIn(context, message.folderId) && !isFiltersDoing;
  const bucket = context.buckets.find(({ tag }) => tag && marks.includes(`tagged ${tag}`));
  // Where one tag has taken another's place, the new lesson replaces the old.
  if (removed.length > 0) untagged(draft, message, removed, learns && !bucket);
  if (!learns) return;
  const junk = pressed === "junk true";
  if (pressed)
    draft.teach(message, { label: junk ? "junk" : "good", source: "junkButton", reverse: { junk: !junk } });
  else if (bucket?.tag)
    draft.teach(message, { bucketId: bucket.id, source: "tag", reverse: { removeTags: [bucket.tag] } });
  else if (marks.includes("starred") && context.rows.some(isWaiting))
    draft.teach(message, { label: "good", implied: true, source: "star", reverse: {} });
}

/** A bucket's tag that comes off takes its lesson along. The user's other tag then counts, if one is left. */
function untagged(draft: Draft, message: Message, tags: string[], learns: boolean): void {
  const { trail, context } = draft;
  const { buckets, rows, folders } = context;
  const isRemoved = (bucketId: number | null | undefined): boolean =>
    buckets.some(({ id, tag }) => id === bucketId && tag && tags.includes(tag));
  // They are no longer Chaff's. The Unsure tag stays on record, so that its absence ends the question.
  for (const row of draft.editedRows)
    draft.record(row, { ownTags: row.ownTags?.filter((tag) => tag === UNSURE_TAG || !tags.includes(tag)) });
  if (isRemoved(trail.lesson?.answer.bucketId)) delete trail.lesson;
  // Sorting the inbox by kind leaves no row.
  const wasFiled =
    rows.some(({ bucketId, taughtBucketId }) => isRemoved(taughtBucketId ?? bucketId)) ||
    buckets.some(({ id, kind }) => kind && isRemoved(id));
  if (!learns || !wasFiled) return;

  const left = buckets.find(
    ({ tag }) => tag && message.tags.includes(tag) && !rows.some(({ ownTags }) => ownTags?.includes(tag)),
  );
  const taught = rows.filter(({ taughtBucketId }) => isRemoved(taughtBucketId));
  const untagging = { source: "tag", reverse: { addTags: tags } } as const;
  if (left) draft.teach(message, { ...untagging, bucketId: left.id });
  else if (taught.length > 0) {
    for (const { id, taughtBy } of taught)
      draft.do({ kind: "retract", message, historyId: id, label: taughtBy === "tag", bucket: true });
  }
  // In the bucket's folder, it is still in the bucket.
  else if (folders.bucketIn(message.folderId) === undefined)
    draft.teach(message, { ...untagging, bucketId: null });
}
