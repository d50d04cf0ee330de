import { authenticate } from "../senders/authentication";
import type { MailFacts } from "../tokens/analysis";
import { addressesIn } from "./addresses";
import type { Binary } from "./binary";
import { decodeHeader, firstHeader } from "./headers";
import { MAX_HEADER_LENGTH } from "./limits";
import type { Mail } from "./mime";

const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
const RECIPIENT_HEADERS = ["delivered-to", "x-original-to", "envelope-to", "to", "cc"];

export function factsOf({ headers, charset, texts }: Mail, message: Binary): MailFacts {
  const text = (name: string) => decodeHeader(firstHeader(headers, name), charset);
  const from = headers.get("from") ?? [];
  const subject = text("subject");
  // The part of a header that was cut off could have named another sender.
  const senders = from.some(({ length }) => length >= MAX_HEADER_LENGTH) ? [] : addressesIn(from);
  const returnPath = addressesIn([firstHeader(headers, "return-path")])[0] ?? null;
  return {
    from: senders,
    returnPath,
    recipients: addressesIn(RECIPIENT_HEADERS.flatMap((name) => headers.get(name) ?? [])),
    headers: { from: text("from"), to: text("to"), cc: text("cc"), subject, listId: text("list-id") },
    authentication: authenticate(message, senders, returnPath),
    gtube: subject.includes(GTUBE) || texts.some((part) => part.text.includes(GTUBE)),
  };
}
