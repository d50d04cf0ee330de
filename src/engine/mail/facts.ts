import type { MailFacts } from "../analysis";
import { addressesIn, withoutFreeText } from "./addresses";
import { decodeHeader, firstHeader } from "./headers";
import { MAX_HEADER_LENGTH } from "./limits";
import type { Mail } from "./mime";

const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
const RECIPIENT_HEADERS = ["delivered-to", "x-original-to", "envelope-to", "to", "cc"];

export function factsOf({ headers, charset, texts }: Mail): MailFacts {
  const text = (name: string) => decodeHeader(firstHeader(headers, name), charset);
  const from = headers.get("from") ?? [];
  const subject = text("subject");
  return {
    // The part of a header that was cut off could have named another sender.
    from: from.some(({ length }) => length >= MAX_HEADER_LENGTH) ? [] : addressesIn(from),
    returnPath: addressesIn([firstHeader(headers, "return-path")])[0] ?? null,
    recipients: addressesIn(RECIPIENT_HEADERS.flatMap((name) => headers.get(name) ?? [])),
    headers: { from: text("from"), to: text("to"), cc: text("cc"), subject, listId: text("list-id") },
    dmarcFailed: /(?:^|[;\s])dmarc ?= ?fail\b/i.test(
      withoutFreeText(firstHeader(headers, "authentication-results")).replace(/\s+/g, " "),
    ),
    gtube: subject.includes(GTUBE) || texts.some((part) => part.text.includes(GTUBE)),
  };
}
