import type { MailFacts } from "../tokens/analysis";
import { addressesIn } from "./addresses";
import { toBinary } from "./binary";
import { firstHeader } from "./headers";
import type { Mail } from "./mime";
import { aroundAttachedMessage, type Wrapped } from "./wrapped";

/** Older servers name no type. Other types are receipts and complaints. */
const DELIVERY_REPORT = /^multipart\/report\b(?!.*report-type)|report-type="?delivery-status/i;
/** Servers write the empty sender in these ways. */
const NO_SENDER = /^<?\s*(?:>|""|mailer-daemon\b|double-bounce@)/i;
const NAME_OF_SYSTEM = /^$|mail|daemon|postmaster|admin/i;

/** Exim and qmail quote the message in the notice's own text. */
const QUOTED_HEADERS = /^(?:Return-Path|Received|DKIM-Signature|From|Message-ID): /im;
const QUOTED_ID = /^Message-ID:/im;
/** What else stands among quoted headers is the notice's own text. */
const USUAL_HEADER =
  /^(?:\w{1,40}-[\w-]{1,60}|received|from|sender|to|cc|date|subject|references):.*(?:\n[ \t].*){0,100}/gim;

/** If the message looks like a server's notice of failure. Anyone can make one look so. */
export function bounceIn(mail: Mail): Wrapped | undefined {
  return looksLikeBounce(mail) ? (aroundAttachedMessage(mail) ?? aroundQuotation(mail)) : undefined;
}

function looksLikeBounce({ headers, attachedMessage }: Mail): boolean {
  const hasNoSender = NO_SENDER.test(firstHeader(headers, "return-path"));
  const isReport = DELIVERY_REPORT.test(firstHeader(headers, "content-type"));
  const hasSender = headers.has("return-path") && !hasNoSender;
  if (hasSender && !isReport) return false;
  const [from = ""] = addressesIn(headers.get("from"));
  const [isDaemon, isPostmaster] = [from.startsWith("mailer-daemon@"), from.startsWith("postmaster@")];
  // Forwarding gives a bounce a sender. A postmaster also sends the reports of junk filters, which have one.
  if (hasSender) return isDaemon || isPostmaster;
  const isNamedAsSystem = isPostmaster || /mailer-daemon/i.test(firstHeader(headers, "from"));
  const returnsMail = attachedMessage?.markedOriginal === false || headers.has("x-failed-recipients");
  return isReport || isDaemon || (hasNoSender && (isNamedAsSystem || returnsMail));
}

function aroundQuotation(mail: Mail): Wrapped | undefined {
  const { texts } = mail;
  const quoting =
    texts.find(({ text }) => QUOTED_ID.test(text)) ?? texts.find(({ text }) => QUOTED_HEADERS.test(text));
  if (!quoting) return undefined;
  const { text } = quoting;
  // The notice may name the sender in a line of its own, before the paragraph that has the Message-ID.
  const paragraph = Math.max(0, text.lastIndexOf("\n\n", text.search(QUOTED_ID)));
  const start = paragraph + Math.max(0, text.slice(paragraph).search(QUOTED_HEADERS));
  const quoted = text.slice(start);
  const rest = text.slice(0, start) + (quoted.split("\n\n", 1)[0] as string).replace(USUAL_HEADER, "");
  return {
    raw: toBinary(new TextEncoder().encode(quoted)),
    notice: { ...mail, texts: texts.map((part) => (part === quoting ? { ...part, text: rest } : part)) },
  };
}

/** A mail system goes by a name that fits no domain, and often cannot prove the user's own. */
export function signsOfNotice({ name, signs }: MailFacts): MailFacts["signs"] {
  return NAME_OF_SYSTEM.test(name)
    ? signs.filter((sign) => sign !== "borrowedName" && sign !== "ownDomain")
    : signs;
}
