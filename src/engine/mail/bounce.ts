import { addressesIn } from "./addresses";
import { type Binary, toBinary } from "./binary";
import { firstHeader } from "./headers";
import type { Mail } from "./mime";

const DELIVERY_REPORT = /^multipart\/report\b.*delivery-status/i;

/** Exim and qmail quote the message in the notice's own text. */
const QUOTED_HEADERS = /^(?:Return-Path|Received|DKIM-Signature|From|Message-ID): /im;

/** The message that a server's notice of failure returns, or its headers. */
export function returnedMessage({ headers, texts, attachedMessage }: Mail): Binary | undefined {
  const hasNoSender = /^<\s*>/.test(firstHeader(headers, "return-path"));
  if (!hasNoSender && headers.has("return-path")) return undefined;
  const isReport = DELIVERY_REPORT.test(firstHeader(headers, "content-type"));
  const [from = ""] = addressesIn(headers.get("from"));
  // A postmaster also sends the reports of junk filters, but those have a return address.
  const isFromSystem = from.startsWith("mailer-daemon@") || (hasNoSender && from.startsWith("postmaster@"));
  if (!isReport && !isFromSystem) return undefined;
  if (attachedMessage) return attachedMessage.raw;
  for (const { text } of texts) {
    const start = text.search(QUOTED_HEADERS);
    if (start >= 0) return toBinary(new TextEncoder().encode(text.slice(start)));
  }
  return undefined;
}
