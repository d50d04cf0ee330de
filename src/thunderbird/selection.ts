import type { Message } from "./message";
import { allOf } from "./messages";
import { withTimeLimit } from "./time-limit";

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
