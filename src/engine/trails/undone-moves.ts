// Edit > Undo has no event of its own. It shows as the user's last move being reversed, with nothing selected.
import { NO_BUCKET } from "../buckets/bucket";
import type { Message } from "../mail/message-ref";
import type { Draft } from "./draft";
import type { LessonSource } from "./trail";

const isMove = (source: LessonSource | undefined): boolean => source === "move" || source === "moveOrFilter";

/** Call before the move teaches anything. */
export function rememberUsersMove({ trail, context }: Draft, from: Message, to: Message): void {
  const row = context.rows.at(-1);
  // The Junk button's flag and its move are one action.
  const label = row?.taughtBy === "junkButton" && from.junk ? null : (row?.taught ?? null);
  const taught = { label, bucketId: row?.taughtBucketId ?? null, by: row?.taughtBy ?? row?.bucketTaughtBy };
  trail.usersMove = { from: from.folderId, to: to.folderId, time: context.now, taught };
}

/** Returns whether the message is back where the user has just moved it from, and then takes back what that taught. */
export function tookAsUndo(draft: Draft, message: Message): boolean {
  const { trail, context } = draft;
  const move = trail.usersMove;
  if (move?.from !== message.folderId) return false;
  delete trail.usersMove;
  draft.dropPending();

  const { label, bucketId, by } = move.taught;
  let wasRetracted = false;
  for (const row of context.rows) {
    const parts = {
      label: (isMove(row.taughtBy) || row.taughtBy === "junkButton") && row.taught !== label,
      bucket: isMove(row.bucketTaughtBy) && row.taughtBucketId !== bucketId,
    };
    if (!parts.label && !parts.bucket) continue;
    draft.do({ kind: "retract", message, historyId: row.id, ...parts });
    wasRetracted = true;
  }
  // What the user had said before that move stands again.
  if (wasRetracted && (label ?? bucketId) !== null) {
    const said = {
      label: label ?? undefined,
      bucketId: bucketId === NO_BUCKET ? null : (bucketId ?? undefined),
    };
    draft.teach(message, {
      ...said,
      implied: true,
      source: by === "moveOrFilter" ? by : "move",
      reverse: {},
    });
  }
  if (message.junk && context.folders.isJunk(move.to) && label !== "junk")
    draft.do({ kind: "change", message, change: { junk: false } });
  return true;
}
