// Scripts that run inside a displayed message.
import browser from "webextension-polyfill";
import type { Message } from "../../engine/mail/message-ref";
import { allOf } from "../messages/queries";

/** What Manifest V3 has in Thunderbird 140, and the type package lacks. */
interface DisplayApis {
  scripting: {
    messageDisplay: {
      getRegisteredScripts(): Promise<unknown[]>;
      registerScripts(scripts: { id: string; js: string[]; runAt: "document_end" }[]): Promise<void>;
      unregisterScripts(): Promise<void>;
    };
  };
  messageDisplay: { getDisplayedMessages(tabId: number): Promise<messenger.messages.MessageList> };
}

const apis = messenger as unknown as DisplayApis;

/** Runs the file in each message from now on, and in those that are open. Null runs none. */
export async function setMessageScript(file: string | null): Promise<void> {
  const scripts = apis.scripting.messageDisplay;
  const isRegistered = (await scripts.getRegisteredScripts()).length > 0;
  if (isRegistered === (file !== null)) return;
  if (file === null) return scripts.unregisterScripts();
  await scripts.registerScripts([{ id: "chaff", js: [file], runAt: "document_end" }]);
  for (const tabId of await messageTabs()) {
    // Not awaited, as it waits for the message to load, and fails where the tab shows none.
    browser.scripting.executeScript({ target: { tabId }, files: [file] }).catch(() => undefined);
  }
}

export async function tellMessageScripts(news: unknown): Promise<void> {
  // This rejects where the tab shows no message.
  for (const tabId of await messageTabs()) browser.tabs.sendMessage(tabId, news).catch(() => undefined);
}

/** Null unless the tab shows exactly one message. */
export async function messageShownIn(tabId: number): Promise<Message | null> {
  const list = await apis.messageDisplay.getDisplayedMessages(tabId).catch(() => null);
  const [message = null, ...more] = list ? await allOf(list) : [];
  return more.length === 0 ? message : null;
}

/** False where the user has taken Chaff's button off the message's toolbar. */
export async function openMessagePanel(windowId: number | undefined): Promise<boolean> {
  return (await messenger.messageDisplayAction.openPopup({ windowId })) === true;
}

async function messageTabs(): Promise<number[]> {
  const tabs = await messenger.tabs.query({});
  return tabs.flatMap(({ id, type }) => (type === "mail" || type === "messageDisplay" ? (id ?? []) : []));
}
