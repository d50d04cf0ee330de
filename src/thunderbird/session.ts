// What must outlast a suspension of the script, but not a restart of Thunderbird or of the add-on.
import browser from "webextension-polyfill";
import type { Failure } from "../engine/chaff-error";
import type { MessageRef } from "../engine/mail/message-ref";
import type { Job } from "../pipeline/results";

interface Session {
  /** Work is under way or put off. A script that finds this set as it starts was stopped in mid-work. */
  busy: boolean;
  /** The selected messages of each list and message pane. */
  selections: [string, string[]][];
  started: true;
  /** The database cannot be read whole, and is not used. */
  damaged: boolean;
  job: Job | null;
  /** The buckets that the context menu offers. */
  menus: string;
  /** The last Junk or Not junk that was pressed in a message's bar. */
  barAnswer: { tabId: number; fingerprint: number; time: number };
  /** What the last notification was about, and the messages that have had one. */
  notified: { newest: MessageRef; count: number; fingerprints: number[] };
  /** A failure that the history cannot hold, such as that of the database itself. */
  lastFailure: Failure | null;
}

export async function getSession<Key extends keyof Session>(key: Key): Promise<Session[Key] | undefined> {
  return (await browser.storage.session.get(key))[key] as Session[Key] | undefined;
}

export function setSession<Key extends keyof Session>(key: Key, value: Session[Key]): Promise<void> {
  return browser.storage.session.set({ [key]: value });
}
