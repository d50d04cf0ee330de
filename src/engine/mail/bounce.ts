import { addressesIn } from "./addresses";
import type { Binary } from "./binary";
import { toBinary } from "./binary";
import { firstHeader } from "./headers";
import type { Mail } from "./mime";

const DELIVERY_REPORT = /^multipart\/report\b.*delivery-status/i;
const MAIL_SYSTEM = /^(?:mailer-daemon|postmaster)@/;
/** Exim and qmail quote the message in the notice's own text. */
const QUOTED_HEADERS = /^(?:Return-Path|Received|DKIM-Signature|From|Message-ID): /im;

/** The message that a server's notice of failure returns, or its headers. */
export function returnedMessage({ headers, texts, attachedMessage }: Mail): Binary | undefined {
  const hasNoSender = /^<\s*>/.test(firstHeader(headers, "return-path"));
  if (!hasNoSender && headers.has("return-path")) return undefined;
  const isReport = DELIVERY_REPORT.test(firstHeader(headers, "content-type"));
  if (!isReport && !MAIL_SYSTEM.test(addressesIn(headers.get("from"))[0] ?? "")) return undefined;
  if (attachedMessage) return attachedMessage.raw;
  for (const { text } of texts) {
    const start = text.search(QUOTED_HEADERS);
    if (start >= 0) return toBinary(new TextEncoder().encode(text.slice(start)));
  }
  return undefined;
}
