// Learns from the junk flags, stars and tags that the user sets in Thunderbird.
import { bucketWithFolder } from "../../engine/buckets/bucket";
import { isWaiting } from "../../store/history/history";
import type { UserAnswer } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import type { Update } from "../../thunderbird/events";
import { byId } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { forgetOwnActions } from "../../thunderbird/messages/own-actions";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { takeBackLessons } from "../teaching/forget-lessons";
import type { Teaching } from "../teaching/teach";
import { teachOrDefer } from "./deferred";
import { isComingIn, type SelectionState } from "./who-acted";

export async function learnFromFlags(
  store: Store,
  updates: readonly Update[],
  { wasSelected }: SelectionState,
): Promise<void> {
  const folders = await loadFolderMap(store);
  const teachings: Teaching[] = [];
  const untagged: Update[] = [];
  for (const update of updates) {
    const { message, junk, removedTags } = update;
    // Thunderbird's filter, the server and the Junk button all flip this flag alike.
    const pressed = junk !== undefined && wasSelected(message);
    if (removedTags.length > 0) untagged.push(update);
    // Chaff must not set again what the user has just changed.
    if (pressed || removedTags.length > 0) await store.deferrals.dropMarks([message]);
    const learns = store.settings.learnFromActions && folders.isEnabled(message.folderId);
    const lesson = learns ? await lessonOf(store, folders, update, pressed) : null;
    if (lesson) teachings.push({ ...lesson, message });
  }
  // Where one tag has taken another's place, the new lesson replaces the old.
  const retagged = new Set(
    teachings.filter(({ source }) => source === "tag").map(({ message }) => message.id),
  );
  const fallbacks = await learnFromUntagging(store, untagged, retagged);
  if (teachings.length + fallbacks.length > 0) await teachOrDefer(store, [...teachings, ...fallbacks]);
}

export async function waitsForAnswer(store: Store, { fingerprint }: Message): Promise<boolean> {
  return (await store.history.byFingerprint([fingerprint])).flat().some(isWaiting);
}

async function lessonOf(
  store: Store,
  folders: FolderMap,
  { message, junk, starred, addedTags }: Update,
  pressed: boolean,
): Promise<UserAnswer | null> {
  const bucket = store.buckets.find(({ tag }) => tag !== null && addedTags.includes(tag));
  if (!pressed && !starred && !bucket) return null;
  if (message.isNew && folders.isWatched(message.folderId) && (await isComingIn(store, folders, message)))
    return null;

  if (pressed) return { label: junk ? "junk" : "good", source: "junkButton", reverse: { junk: !junk } };
  if (bucket?.tag) return { bucketId: bucket.id, source: "tag", reverse: { removeTags: [bucket.tag] } };
  return (await waitsForAnswer(store, message))
    ? { label: "good", implied: true, source: "star", reverse: {} }
    : null;
}

/**
 * Takes back the lessons of bucket tags that came off. Returns those of the user's tags that are left, and no
 * bucket for mail that Chaff had tagged.
 */
async function learnFromUntagging(
  store: Store,
  updates: readonly Update[],
  retagged: ReadonlySet<number>,
): Promise<Teaching[]> {
  const fallbacks: Teaching[] = [];
  for (const { message: before, removedTags } of updates) {
    const message = await byId(before);
    const removed = removedTags.filter((tag) => message && !message.tags.includes(tag));
    if (!message || removed.length === 0) continue;
    await forgetOwnActions([message]);
    const [stored = []] = await store.history.byFingerprint([message.fingerprint]);
    // If the user sets one of these again, it is theirs.
    const rows = stored.map((row) => ({
      ...row,
      ownTags: row.ownTags?.filter((tag) => !removed.includes(tag)),
    }));
    await store.database.atomically(() => store.history.put(rows));
    const bucketIds = store.buckets.filter(({ tag }) => tag && removed.includes(tag)).map(({ id }) => id);
    await store.deferrals.dropBuckets(message, bucketIds);
    const taught = rows.filter(
      ({ taughtBucketId }) => taughtBucketId !== null && bucketIds.includes(taughtBucketId),
    );
    const wasFiled = rows.some(
      ({ bucketId, taughtBucketId }) =>
        taughtBucketId === null && bucketId !== null && bucketIds.includes(bucketId),
    );
    if ((taught.length === 0 && !wasFiled) || retagged.has(message.id) || !store.settings.learnFromActions)
      continue;

    const left = store.buckets.find(
      ({ tag }) => tag && message.tags.includes(tag) && !rows.some(({ ownTags }) => ownTags?.includes(tag)),
    );
    if (left) fallbacks.push({ message, bucketId: left.id, source: "tag", reverse: { addTags: removed } });
    else if (taught.length > 0)
      await takeBackLessons(store, taught, ({ taughtBy }) => ({ label: taughtBy === "tag", bucket: true }));
    // In the bucket's folder, it is still in the bucket.
    else if (!bucketWithFolder(store.buckets, message.folderId))
      fallbacks.push({ message, bucketId: null, source: "tag", reverse: { addTags: removed } });
  }
  return fallbacks;
}
