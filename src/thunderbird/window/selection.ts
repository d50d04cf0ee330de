import type { Message } from "../../engine/mail/message-ref";
import { allOf, startOf } from "../messages/queries";
import { withTimeLimit } from "../time-limit";

/** In the front window's tab. Empty where that tab shows no message. */
export async function displayedMessages(): Promise<Message[]> {
  const list = await withTimeLimit(messenger.messageDisplay.getDisplayedMessages()).catch(() => null);
  return list ? allOf(list) : [];
}

/** The rows selected in the front window's tab or, in a tab without rows, its open message. */
export async function selectedMessages(): Promise<Message[]> {
  const list = await withTimeLimit(messenger.mailTabs.getSelectedMessages()).catch(() => null);
  return list?.messages.length ? allOf(list) : displayedMessages();
}

/** Thunderbird takes a millisecond to hand over each message, and a selection can be a whole folder. */
export const MOST_SELECTED = 1000;

/** As `selectedMessages`, but only the start of a very large selection. It never fails. */
export function startOfSelection(): Promise<Message[]> {
  return withTimeLimit(messenger.mailTabs.getSelectedMessages())
    .then((list) => (list.messages.length > 0 ? startOf(list, MOST_SELECTED) : displayedMessages()))
    .catch(() => displayedMessages().catch(() => []));
}

/** The folders that the front tab of each window lists. It never fails. */
export async function shownFolderIds(): Promise<string[]> {
  const tabs = await withTimeLimit(messenger.mailTabs.query({ active: true })).catch(() => []);
  return tabs.flatMap(({ displayedFolder }) => displayedFolder?.id ?? []);
}
