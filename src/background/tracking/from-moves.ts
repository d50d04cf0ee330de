// Learns from the moves that the user makes in Thunderbird. Where a move may mean something else, it learns nothing.
import { bucketWithFolder } from "../../engine/buckets/bucket";
import type { UserAnswer } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import type { FolderMap } from "../folder-map";
import type { Teaching } from "../teaching/teach";
import { teachOrDefer } from "./deferred";
import { waitsForAnswer } from "./from-flags";
import type { Actor } from "./who-acted";

export async function learnFromMoves(
  store: Store,
  folders: FolderMap,
  moves: readonly (Move & { actor: Actor })[],
): Promise<void> {
  if (!store.settings.learnFromActions) return;
  const teachings: Teaching[] = [];
  for (const move of moves) {
    const { to, actor } = move;
    const isMeant = actor === "user" && folders.isEnabled(to.folderId);
    const lesson = isMeant ? await lessonOf(store, folders, move) : null;
    if (lesson) teachings.push({ ...lesson, source: "move", message: to });
  }
  if (teachings.length > 0) await teachOrDefer(store, teachings);
}

async function lessonOf(store: Store, folders: FolderMap, move: Move): Promise<UserAnswer | null> {
  const { from, to } = move;
  if (folders.isIn(to.folderId, "trash")) return null;
  const reverse = { moveTo: from.folderId };
  const [fromJunk, toJunk] = [folders.isJunk(from.folderId), folders.isJunk(to.folderId)];
  // Thunderbird's Junk button flags a message before it moves it.
  if (toJunk) return fromJunk ? null : { label: "junk", reverse: { ...reverse, junk: false } };

  const bucketId = bucketAfter(store, folders, move);
  // A folder's name cannot tell whether it is for keeping mail or for clearing it away. Its role can.
  const isKept =
    folders.isForKeeping(to.folderId) || typeof bucketId === "number" || (await cameFrom(store, move));
  if (fromJunk) return isKept ? { label: "good", bucketId, reverse } : null;
  const isFiled = folders.isIn(to.folderId, "archives") || folders.isUnsure(from.folderId);
  if (isKept && isFiled && (await waitsForAnswer(store, from)))
    return { label: "good", implied: true, bucketId, reverse };
  return bucketId === undefined ? null : { bucketId, reverse };
}

function bucketAfter(store: Store, folders: FolderMap, { from, to }: Move): Teaching["bucketId"] {
  const bucketIn = (folderId: string): number | undefined => bucketWithFolder(store.buckets, folderId)?.id;
  const putBack = bucketIn(from.folderId) !== undefined && folders.isWatched(to.folderId);
  return bucketIn(to.folderId) ?? (putBack ? null : undefined);
}

/** Whether the move returns the message to the folder that Chaff's own verdict took it from. */
async function cameFrom(store: Store, { from, to }: Move): Promise<boolean> {
  const [rows = []] = await store.history.byFingerprint([from.fingerprint]);
  return rows.some(({ originFolderId, deeds }) => originFolderId === to.folderId && deeds.includes("moved"));
}
