// Edit > Undo has no event of its own. It shows as the user's last move being reversed, with nothing selected.
import { NO_BUCKET } from "../../engine/buckets/bucket";
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/messages/message";
import { applyChanges } from "../actions/apply-plan";
import { loadFolderMap } from "../folder-map";
import { getSession, setSession, type UserMove } from "../runtime/session";
import { takeBackLessons } from "../teaching/forget-lessons";
import { teachOrDefer } from "./deferred";

/** A message that comes back later than this was more likely brought back on another device. */
const UNDO_WITHIN_MS = 120_000;
const MOST_REMEMBERED = 2000;

/** Call before the moves teach anything. */
export async function rememberUserMoves(store: Store, moves: readonly Move[]): Promise<void> {
  if (moves.length === 0) return;
  const time = Date.now();
  const recent = moves.slice(0, MOST_REMEMBERED);
  const known = await store.history.byFingerprint(recent.map(({ from }) => from.fingerprint));
  const fresh = recent.map(({ from, to }, index) => {
    const row = known[index]?.at(-1);
    // The Junk button's flag and its move are one action.
    const label = row?.taughtBy === "junkButton" && from.junk ? null : (row?.taught ?? null);
    const taught = { label, bucketId: row?.taughtBucketId ?? null };
    return { fingerprint: from.fingerprint, fromId: from.folderId, toId: to.folderId, time, taught };
  });
  const fingerprints = new Set(fresh.map(({ fingerprint }) => fingerprint));
  const kept = (await usersMoves()).filter(({ fingerprint }) => !fingerprints.has(fingerprint));
  await setSession("usersMoves", [...kept, ...fresh].slice(-MOST_REMEMBERED));
}

/** Of messages that are back where the user has just moved them from, takes back what that move taught. Returns them. */
export async function takeBackUndone(store: Store, messages: readonly Message[]): Promise<Set<Message>> {
  const moves = messages.length > 0 ? await usersMoves() : [];
  const byPlace = new Map(moves.map((move) => [`${move.fingerprint} ${move.fromId}`, move]));
  const undone = messages.flatMap((message) => {
    const move = byPlace.get(`${message.fingerprint} ${message.folderId}`);
    return move ? { message, move } : [];
  });
  if (undone.length === 0) return new Set();
  const reversed = new Set(undone.map(({ move }) => move));
  await setSession(
    "usersMoves",
    moves.filter((move) => !reversed.has(move)),
  );

  const back = undone.map(({ message }) => message);
  await store.deferrals.drop(back);
  const earlier = new Map(undone.map(({ move }) => [move.fingerprint, move.taught]));
  const rows = (await store.history.byFingerprint([...earlier.keys()])).flat();
  const changes = (row: (typeof rows)[number]): { label: boolean; bucket: boolean } => ({
    label:
      ["move", "junkButton"].includes(row.taughtBy ?? "") &&
      row.taught !== earlier.get(row.place.fingerprint)?.label,
    bucket:
      row.bucketTaughtBy === "move" && row.taughtBucketId !== earlier.get(row.place.fingerprint)?.bucketId,
  });
  await takeBackLessons(store, rows, changes);

  // What the user had said before that move stands again.
  const changed = new Set(
    rows.filter((row) => Object.values(changes(row)).includes(true)).map(({ place }) => place.fingerprint),
  );
  const again = undone.flatMap(({ message, move: { taught } }) => {
    const bucketId = taught.bucketId === NO_BUCKET ? null : (taught.bucketId ?? undefined);
    const word = { label: taught.label ?? undefined, bucketId };
    const stood = changed.has(message.fingerprint) && (word.label ?? word.bucketId) !== undefined;
    return stood ? { ...word, message, implied: true, source: "move" as const, reverse: {} } : [];
  });
  if (again.length > 0) await teachOrDefer(store, again);
  const folders = await loadFolderMap(store);
  const flagged = undone.filter(
    ({ message, move }) => message.junk && folders.isJunk(move.toId) && move.taught.label !== "junk",
  );
  await applyChanges(
    store,
    flagged.map(({ message }) => ({ message, change: { junk: false } })),
  );
  return new Set(back);
}

async function usersMoves(): Promise<UserMove[]> {
  return ((await getSession("usersMoves")) ?? []).filter(({ time }) => time > Date.now() - UNDO_WITHIN_MS);
}
