import { authenticate } from "../senders/authentication";
import { deceitSignsOf } from "../senders/deceit";
import { displayNameOf, isOnBehalf } from "../senders/names";
import type { MailFacts } from "../tokens/analysis";
import { addressesIn } from "./addresses";
import type { Binary } from "./binary";
import { decodeHeader, firstHeader, type Headers } from "./headers";
import { MAX_HEADER_LENGTH } from "./limits";
import type { Mail } from "./mime";

export const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
const RECIPIENT_HEADERS = ["delivered-to", "x-original-to", "envelope-to", "to", "cc"];
const MESSAGE_ID = /(?<=<)[^<>\s]{1,250}(?=>)/g;
/** Of a long thread, the latest. */
const MAX_REFERENCES = 5;
const MAX_UNSUBSCRIBE_LENGTH = 4000;

/** `returned` is what a bounce sends back. */
export function factsOf({ headers, charset, texts }: Mail, message: Binary, returned?: Mail): MailFacts {
  const text = (name: string) => decodeHeader(firstHeader(headers, name), charset);
  const from = headers.get("from") ?? [];
  const subject = text("subject");
  // The part of a header that was cut off could have named another sender.
  const senders = from.some(({ length }) => length >= MAX_HEADER_LENGTH) ? [] : addressesIn(from);
  const returnPath = addressesIn([firstHeader(headers, "return-path")])[0] ?? null;
  const recipients = addressesIn(RECIPIENT_HEADERS.flatMap((name) => headers.get(name) ?? []));
  const authentication = authenticate(message, senders, returnPath);
  const written = text("from");
  const name = displayNameOf(written);
  const [address] = senders;
  const isListMail = headers.has("list-post") || headers.has("list-id") || headers.has("mailing-list");
  const answersMail = headers.has("in-reply-to") || headers.has("references");
  const claims = {
    name,
    subject,
    authentication,
    recipient: recipients[0],
    answersMail,
    isListMail,
    isBulk: headers.has("list-unsubscribe") || /^\s*text\/html/i.test(firstHeader(headers, "content-type")),
  };
  return {
    from: senders,
    name,
    returnPath,
    replyTo: addressesIn(headers.get("reply-to"))[0] ?? null,
    recipients,
    headers: { from: written, to: text("to"), cc: text("cc"), subject, listId: text("list-id") },
    date: Date.parse(firstHeader(headers, "date").slice(0, 100)) || null,
    messageId: idsIn(headers, "message-id")[0] ?? null,
    references: [
      ...idsIn(headers, "references").slice(-MAX_REFERENCES),
      ...idsIn(headers, "in-reply-to").slice(0, 1),
    ],
    returnedId: (returned && idsIn(returned.headers, "message-id")[0]) ?? null,
    unsubscribe: text("list-unsubscribe").slice(0, MAX_UNSUBSCRIBE_LENGTH),
    authentication,
    isListMail,
    isSharedAddress: address !== undefined && (isOnBehalf(name) || isAddressOfList(address, headers)),
    signs: from.length === 0 || returned ? [] : deceitSignsOf({ ...claims, address: address ?? "" }),
    gtube: subject.includes(GTUBE) || texts.some((part) => part.text.includes(GTUBE)),
  };
}

function idsIn(headers: Headers, name: string): string[] {
  return firstHeader(headers, name).match(MESSAGE_ID) ?? [];
}

/** A list that sends its members' mail under its own address. */
function isAddressOfList(address: string, headers: Headers): boolean {
  if (headers.has("x-original-from") || headers.has("x-original-sender"))
    return !addressesIn([
      ...(headers.get("x-original-from") ?? []),
      ...(headers.get("x-original-sender") ?? []),
    ]).includes(address);
  return firstHeader(headers, "list-post").toLowerCase().includes(`mailto:${address}`);
}
