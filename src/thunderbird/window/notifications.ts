// Desktop notifications. Their API is there only while the optional permission is held.
import browser from "webextension-polyfill";
import type { Message } from "../../engine/mail/message-ref";
import { openMailTab } from "../folders/fetch-folders";

/** With one id, a notification replaces the one before it. */
const ID = "new-mail";

export async function showNotification(title: string, lines: readonly string[]): Promise<void> {
  await browser.notifications?.create(ID, {
    type: "basic",
    iconUrl: "icons/chaff.svg",
    title: withoutMarkup(title),
    message: withoutMarkup(lines.join("\n")),
  });
}

/** Call while the script first runs, so that a click wakes it. */
export function listenToNotifications(clicked: () => void): void {
  const listen = (): void => browser.notifications?.onClicked.addListener(clicked);
  listen();
  browser.permissions.onAdded.addListener(listen);
}

/** Shows the message among the others of its folder, in the window that is in front. */
export async function showInFolder({ id, folderId }: Message): Promise<void> {
  const tabs = await messenger.tabs.query({ type: "mail" });
  const tabId = (tabs.find(({ active }) => active) ?? tabs[0])?.id ?? (await openMailTab()).tabId;
  await messenger.tabs.update(tabId, { active: true });
  await messenger.mailTabs.update(tabId, { displayedFolderId: folderId } as object);
  await messenger.mailTabs.setSelectedMessages(tabId, [id]);
}

export async function raiseWindow(): Promise<void> {
  const { id } = await messenger.windows.getLastFocused();
  if (id !== undefined) await messenger.windows.update(id, { focused: true });
}

/** Some Linux desktops read tags in a notification, links and pictures among them. */
function withoutMarkup(text: string): string {
  return text.replaceAll("<", "‹").replaceAll(">", "›");
}
