import { deceitSignsOf } from "../senders/deceit";
import { displayNameOf, isBorrowed } from "../senders/names";
import { isAddedByProvider } from "../senders/providers";
import { type SenderFacts, senderFactsOf } from "../senders/sender-facts";
import { sendingOf } from "../senders/sending";
import type { MailFacts } from "../tokens/analysis";
import type { Binary } from "./binary";
import { decodeHeader, firstHeader, type Headers } from "./headers";
import type { Mail } from "./mime";

export const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
const MESSAGE_ID = /(?<=<)[^<>\s]{1,250}(?=>)/g;
/** Of a long thread, the latest. */
const MAX_REFERENCES = 5;
const REMOTE_PICTURE = /<img\s[^<>]{0,400}https?:/i;
const MAX_UNSUBSCRIBE_LENGTH = 4000;

/** `returned` is what a bounce sends back. */
export function factsOf(mail: Mail, message: Binary, returned?: Mail): MailFacts {
  const { headers, charset, texts } = mail;
  const text = (name: string) => decodeHeader(firstHeader(headers, name), charset);
  const [written, subject] = [text("from"), text("subject")];
  const sender = senderFactsOf(mail, message, displayNameOf(written));
  const references = idsIn(headers, "references").filter((id) => !isAddedByProvider(id));
  const claims = {
    address: sender.from[0] ?? "",
    name: sender.name,
    subject,
    authentication: sender.authentication,
    recipient: sender.recipients[0],
    answersMail: headers.has("in-reply-to") || references.length > 0,
    isListMail: sender.isListMail,
    isCarried: isUnderWritersName(sender),
    isBulk: headers.has("list-unsubscribe"),
  };
  // A spread would cost a twentieth of the time to read a short message.
  return Object.assign(sender, {
    headers: { from: written, to: text("to"), cc: text("cc"), subject, listId: text("list-id") },
    date: Date.parse(firstHeader(headers, "date").slice(0, 100)) || null,
    messageId: idsIn(headers, "message-id")[0] ?? null,
    references: [...references.slice(-MAX_REFERENCES), ...idsIn(headers, "in-reply-to").slice(0, 1)],
    returnedId: (returned && idsIn(returned.headers, "message-id")[0]) ?? null,
    unsubscribe: text("list-unsubscribe").slice(0, MAX_UNSUBSCRIBE_LENGTH),
    isMailing:
      !headers.has("list-post") &&
      !headers.has("mailing-list") &&
      (claims.isBulk || texts.some(({ html, text }) => html && REMOTE_PICTURE.test(text))),
    sending: sendingOf(headers, subject),
    signs: returned || !headers.has("from") ? [] : deceitSignsOf(claims),
    gtube: subject.includes(GTUBE) || texts.some((part) => part.text.includes(GTUBE)),
  });
}

function idsIn(headers: Headers, name: string): string[] {
  return firstHeader(headers, name).match(MESSAGE_ID) ?? [];
}

function isUnderWritersName({ writer, authentication }: SenderFacts): boolean {
  const fitsWriter = writer.address === null || !isBorrowed(writer.name, writer.address);
  return writer.carrier === "shown" && authentication.sender === "passed" && fitsWriter;
}
