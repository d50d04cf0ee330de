import type { MessageRef } from "../../engine/mail/message-ref";
import { refOf } from "../../engine/mail/message-ref";
import type { Store } from "../../store/store";
import { type Act, type ActResult, act } from "../../thunderbird/messages/change-messages";
import { ensureTags, type Tag } from "../../thunderbird/messages/tags";
import { loadFolderMap } from "../folder-map";
import { text } from "../runtime/text";
import { JUNK_TAG, UNSURE_TAG } from "./plan";

const WATCH_FLAG_MS = 10 * 60_000;

/** Acts, with the tags in place before and the record of the watched folders right after. */
export async function applyChanges(store: Store, acts: readonly Act[]): Promise<ActResult[]> {
  const wanted = new Set(acts.flatMap(({ change }) => change.addTags ?? []));
  await ensureTags(knownTags(store).filter(({ key }) => wanted.has(key)));
  const results = await act(acts);
  // Not left to the move's event, which never comes for two messages with one Message-ID.
  const moved = acts.filter((_, index) => results[index]?.moved).map(({ message }) => message);
  for (const [folderId, messages] of Map.groupBy(moved, (message) => message.folderId)) {
    await store.folders.remove(folderId, messages, !(await loadFolderMap(store)).isJunk(folderId));
  }
  // On an IMAP server a move can overtake the clearing of the junk flag, which then comes back.
  const rescued = acts.filter(({ change }, index) => change.junk === false && results[index]?.moved);
  const until = Date.now() + WATCH_FLAG_MS;
  await store.deferrals.add(
    rescued.map((each) => ({ message: placeAfter(each, true), marks: { junk: false }, until })),
  );
  return results;
}

export function placeAfter({ message, change }: Act, moved: boolean): MessageRef {
  return { ...refOf(message), folderId: moved && change.moveTo ? change.moveTo : message.folderId };
}

function knownTags({ buckets }: Store): Tag[] {
  return [
    { key: JUNK_TAG, name: text("buttonJunk"), colour: "#b91c1c" },
    { key: UNSURE_TAG, name: text("tagUnsure"), colour: "#b45309" },
    ...buckets.flatMap(({ tag, name, colour }) => (tag ? { key: tag, name, colour } : [])),
  ];
}
