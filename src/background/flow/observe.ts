// Learns from what the user does in Thunderbird itself. Where someone else may have acted, it learns nothing.
import { isWaiting } from "../../store/history";
import type { UsersWord } from "../../store/meta";
import type { Store } from "../../store/store";
import type { Move, Update } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/message";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { teachOrDefer } from "./deferred";
import type { Teaching } from "./teach";

/** `inHand`: the user had the message selected, without which they could not have pressed Junk. */
export type Observed<Event> = Event & { inHand: boolean };

export async function learnFromMoves(store: Store, moves: readonly Observed<Move>[]): Promise<void> {
  await learnFrom(store, moves, ({ to }) => to, lessonOfMove);
}

export async function learnFromUpdates(store: Store, updates: readonly Observed<Update>[]): Promise<void> {
  await learnFrom(store, updates, ({ message }) => message, lessonOfUpdate);
}

async function learnFrom<Event>(
  store: Store,
  events: readonly Event[],
  messageOf: (event: Event) => Message,
  lessonOf: (store: Store, folders: FolderMap, event: Event) => Promise<UsersWord | null>,
): Promise<void> {
  if (!store.settings.learnFromActions) return;
  const folders = await loadFolderMap(store);
  const teachings: Teaching[] = [];
  for (const event of events) {
    const message = messageOf(event);
    const lesson = folders.isEnabled(message.folderId) ? await lessonOf(store, folders, event) : null;
    if (lesson) teachings.push({ ...lesson, message });
  }
  if (teachings.length > 0) await teachOrDefer(store, teachings);
}

async function lessonOfMove(
  store: Store,
  folders: FolderMap,
  move: Observed<Move>,
): Promise<UsersWord | null> {
  const { from, to, inHand, byChaff } = move;
  if (byChaff || folders.isIn(to.folderId, "trash")) return null;
  if (!inHand && (await hasJustArrived(store, folders, from))) return null;
  const reverse = { moveTo: from.folderId };
  const [fromJunk, toJunk] = [folders.isJunk(from.folderId), folders.isJunk(to.folderId)];

  if (toJunk) {
    // Thunderbird's filter flags a message before it moves it.
    return fromJunk || (from.junk && !inHand) ? null : { label: "junk", reverse };
  }
  const bucketId = await bucketAfter(store, folders, move);
  if (fromJunk) return { label: "good", bucketId, reverse };
  const filed = folders.isIn(to.folderId, "archives") || folders.isUnsure(from.folderId);
  if (filed && (await waitsForAnswer(store, from)))
    return { label: "good", implied: true, bucketId, reverse };
  return bucketId === undefined ? null : { bucketId, reverse };
}

async function bucketAfter(
  store: Store,
  folders: FolderMap,
  { from, to }: Move,
): Promise<Teaching["bucketId"]> {
  const bucketOf = ({ folderId }: Message): number | undefined =>
    store.buckets.find((each) => each.folderId === folderId)?.id;
  const putBack = bucketOf(from) !== undefined && folders.isWatched(to.folderId);
  return bucketOf(to) ?? (putBack ? null : undefined);
}

async function lessonOfUpdate(
  store: Store,
  folders: FolderMap,
  update: Observed<Update>,
): Promise<UsersWord | null> {
  const { message, junk, starred, addedTags, inHand } = update;
  const bucket = store.buckets.find(({ tag }) => tag !== null && addedTags.includes(tag));
  // Thunderbird's filter, the server and the Junk button all flip this flag alike.
  const pressed = junk !== undefined && inHand;
  if ((!pressed && !starred && !bucket) || (await hasJustArrived(store, folders, message))) return null;

  if (pressed) return { label: junk ? "junk" : "good", reverse: { junk: !junk } };
  if (bucket?.tag) return { bucketId: bucket.id, reverse: { removeTags: [bucket.tag] } };
  return (await waitsForAnswer(store, message)) ? { label: "good", implied: true, reverse: {} } : null;
}

/** What happens to mail on its way in is the work of filters. */
async function hasJustArrived(store: Store, folders: FolderMap, message: Message): Promise<boolean> {
  if (!message.isNew || !folders.isWatched(message.folderId)) return false;
  const seen = (await store.arrivals.copies(message.folderId, [message])).has(message.fingerprint);
  return !seen || (!store.settings.paused && (await store.arrivals.isUndecided(message)));
}

async function waitsForAnswer(store: Store, { fingerprint }: Message): Promise<boolean> {
  return (await store.history.byFingerprint([fingerprint])).flat().some(isWaiting);
}
