// Right after a drag on an IMAP server, the new folder holds only a placeholder that cannot be read.
// The lesson waits, on disk, until Thunderbird has fetched the real message.
import { DAY_MS } from "../../engine/lesson";
import { refOf } from "../../engine/message-ref";
import type { DeferredLesson } from "../../store/meta";
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import { locate } from "../../thunderbird/messages";
import { type Teaching, teachReadable } from "./teach";

const MAX_WAIT_MS = 7 * DAY_MS;
const MAX_DEFERRED = 10_000;

/** Teaches now what can be read, and keeps the rest. A later word on a message replaces an earlier one. */
export async function teachOrDefer(store: Store, teachings: readonly Teaching[]): Promise<void> {
  const fingerprints = new Set(teachings.map(({ message }) => message.fingerprint));
  const earlier = await deferredLessons(store);
  const { unread } = await teachReadable(store, teachings);
  const time = Date.now();
  const kept = earlier.filter(({ message }) => !fingerprints.has(message.fingerprint));
  if (kept.length === earlier.length && unread.length === 0) return;
  await save(store, [...kept, ...unread.map((each) => ({ ...each, message: refOf(each.message), time }))]);
}

export async function hasDeferred(store: Store): Promise<boolean> {
  return (await deferredLessons(store)).length > 0;
}

export async function retryDeferred(store: Store, folderIds: ReadonlySet<string> | "all"): Promise<void> {
  const all = await deferredLessons(store);
  const due = all.filter(({ message }) => folderIds === "all" || folderIds.has(message.folderId));
  if (due.length === 0) return;
  const located = await locate(due.map(({ message }) => message));
  const attempts = due.flatMap((lesson, index) => {
    const message = located[index];
    return message ? { ...lesson, message, lesson } : [];
  });
  const buckets = store.bucketIds;
  const possible = attempts.filter(
    ({ bucketId }) => typeof bucketId !== "number" || buckets.includes(bucketId),
  );
  const unread = new Set((await teachReadable(store, possible)).unread);
  const settled = new Set(attempts.filter((each) => !unread.has(each)).map(({ lesson }) => lesson));
  const waiting = all.filter((lesson) => !settled.has(lesson) && lesson.time > Date.now() - MAX_WAIT_MS);
  await save(store, waiting);
}

export async function followDeferred(store: Store, moves: readonly Move[]): Promise<void> {
  const all = await deferredLessons(store);
  const places = new Map(moves.map(({ from, to }) => [from.fingerprint, refOf(to)]));
  if (!all.some(({ message }) => places.has(message.fingerprint))) return;
  await save(
    store,
    all.map((lesson) => ({ ...lesson, message: places.get(lesson.message.fingerprint) ?? lesson.message })),
  );
}

async function deferredLessons({ database }: Store): Promise<DeferredLesson[]> {
  return (await database.getMeta("deferredLessons")) ?? [];
}

async function save({ database }: Store, lessons: DeferredLesson[]): Promise<void> {
  await database.atomically(() => database.putMeta("deferredLessons", lessons.slice(-MAX_DEFERRED)));
}
