// A message as the pipeline sees it. The headers are read here, since servers garble their own summary of them.
import type { FetchMessageObject, FetchQueryObject } from "imapflow";
import { addressesIn } from "../../../engine/mail/addresses";
import { canonicalMessage } from "../../../engine/mail/canonical";
import { decodeHeader, firstHeader, splitHeaders } from "../../../engine/mail/headers";
import { fingerprintOf, type Message } from "../../../engine/mail/message-ref";
import { MAX_TEXT } from "../../../pipeline/filtering/history-rows";

export const SUMMARY: FetchQueryObject = {
  ...{ flags: true, size: true, internalDate: true },
  headers: ["message-id", "date", "from", "subject", "to", "cc", "bcc"],
};

export const JUNK_FLAGS = ["Junk", "$Junk"];
const NOT_JUNK_FLAGS = ["nonjunk", "notjunk", "$notjunk"];
const MOST_RECIPIENTS = 100;

/** A message's id is its UID, above which stands the number of its folder and UIDVALIDITY. */
const UIDS = 2 ** 32;
export const idOf = (epoch: number, uid: number): number => epoch * UIDS + uid;
export const uidOf = (id: number): number => id % UIDS;
export const epochOf = (id: number): number => Math.floor(id / UIDS);

export type ImapMessage = Message & { starred: boolean };

export function messageOf(folderId: string, id: number, fetched: Partial<FetchMessageObject>): ImapMessage {
  const { headers } = splitHeaders(canonicalMessage(fetched.headers ?? ""));
  const [messageId = "", date = "", from = "", subject = ""] = ["message-id", "date", "from", "subject"].map(
    (name) => firstHeader(headers, name).trim(),
  );
  const { size = 0, internalDate = 0, flags = new Set() } = fetched;
  const stored = new Date(internalDate).getTime() || 0;
  const dated = Date.parse(date);
  const named = {
    headerMessageId: messageId.replace(/^<|>$/g, "").slice(0, MAX_TEXT),
    sender: decodeHeader(from).slice(0, MAX_TEXT),
    subject: decodeHeader(subject).slice(0, MAX_TEXT),
  };
  // The copy is no slice of the headers, which would keep all of them in memory.
  return structuredClone({
    ...{ id, folderId, size, isNew: false, headersOnly: false, ...marksOf(flags) },
    ...named,
    fingerprint: fingerprintOf({ ...named, time: fetched.headers ? dated || size : id }),
    recipients: ["to", "cc", "bcc"]
      .flatMap((name) => addressesIn(headers.get(name)))
      .slice(0, MOST_RECIPIENTS),
    // Junk claims to be from the future, and a change of servers may date all mail anew.
    time: Math.min(dated || stored, stored),
  });
}

export function marksOf(flags: ReadonlySet<string>): Pick<ImapMessage, "read" | "junk" | "tags" | "starred"> {
  const keywords = [...flags].filter((flag) => !flag.startsWith("\\")).map((flag) => flag.toLowerCase());
  const hasAny = (wanted: string[]): boolean => wanted.some((each) => keywords.includes(each.toLowerCase()));
  return {
    read: flags.has("\\Seen"),
    starred: flags.has("\\Flagged"),
    junk: hasAny(JUNK_FLAGS) && !hasAny(NOT_JUNK_FLAGS),
    tags: keywords,
  };
}
