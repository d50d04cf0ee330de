// Right after a drag on an IMAP server, the new folder holds only a placeholder. It may not be readable,
// and flags set on it are lost. What is left to do waits, on disk, for the real message.

import { refOf } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import type { Deferred } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import { isEmpty, remainingChange } from "../../thunderbird/messages/change-messages";
import { byId, isSame, locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { applyChanges } from "../actions/apply-plan";
import { pause } from "../runtime/keep-awake";
import { reportingErrors, runInOrder, withStore } from "../runtime/tasks";
import { type Teaching, teachReadable } from "../teaching/teach";

const LESSON_WAIT_MS = 7 * DAY_MS;
/** Nothing tells a placeholder from the real message, so marks that hold are watched this long. */
const MARKS_WAIT_MS = DAY_MS;
const LOOK_AGAIN_MS = [500, 1000, 1500, 3000, 6000];

let pursuing = false;

export async function teachOrDefer(
  store: Store,
  teachings: readonly (Teaching & { until?: number })[],
): Promise<void> {
  const { unread, marked } = await teachReadable(store, teachings);
  const now = Date.now();
  await store.deferrals.add([
    ...unread.map((each) => ({ until: now + LESSON_WAIT_MS, ...each, message: refOf(each.message) })),
    ...marked.map(({ message, change }) => ({
      until: now + MARKS_WAIT_MS,
      message: refOf(message),
      marks: change,
    })),
  ]);
}

/** Takes its own turn, once it has searched for the messages. */
export async function retryDeferred(store: Store, folderIds: ReadonlySet<string> | "all"): Promise<void> {
  const isObsolete = ({ until, bucketId }: Deferred): boolean =>
    until < Date.now() || (typeof bucketId === "number" && !store.bucketIds.includes(bucketId));
  const before = await store.deferrals.all();
  const due = before.filter(
    (each) => !isObsolete(each) && (folderIds === "all" || folderIds.has(each.message.folderId)),
  );
  const located = (await locate(due.map(({ message }) => message))).filter((message) => message !== null);
  if (located.length === 0 && !before.some(isObsolete)) return;

  await runInOrder(async () => {
    const all = await store.deferrals.all();
    const present = (await Promise.all(located.map(byId))).filter((message) => message !== null);
    const namesakes = Map.groupBy(present, ({ headerMessageId }) => headerMessageId);
    const found = all.flatMap((each) => {
      const isIt = (other: Message): boolean =>
        other.folderId === each.message.folderId && isSame(each.message, other);
      const message = namesakes.get(each.message.headerMessageId)?.find(isIt);
      return message && !isObsolete(each) ? { ...each, message, from: each.message } : [];
    });
    await store.deferrals.follow(found.map(({ from, message }) => ({ from, to: message })));
    const acts = found.flatMap(({ message, marks }) => {
      const change = remainingChange(message, marks ?? {});
      return isEmpty(change) ? [] : { message, change };
    });
    await applyChanges(store, acts);
    await store.deferrals.drop([...all.filter(isObsolete), ...acts].map(({ message }) => message));
    const lessons = found.filter(({ marks }) => !marks).map(({ from: _, ...lesson }) => lesson);
    if (lessons.length > 0) await teachOrDefer(store, lessons);
  });
}

/** The real message comes with no event of its own, and mostly within seconds. */
export async function keepRetryingDeferred(): Promise<void> {
  if (pursuing) return;
  pursuing = true;
  await reportingErrors(
    withStore(async (store) => {
      for (const wait of LOOK_AGAIN_MS) {
        if ((await store.deferrals.all()).length === 0) return;
        await pause(wait);
        await retryDeferred(store, "all");
      }
    }),
  );
  pursuing = false;
}
