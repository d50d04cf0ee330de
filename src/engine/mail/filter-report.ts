import { addressesIn } from "./addresses";
import { decodeHeader, firstHeader, type Headers, splitHeaders } from "./headers";
import type { Mail } from "./mime";
import { splitSubjectTags, VERDICT_WORD } from "./subject-tags";
import { aroundAttachedMessage, type Wrapped } from "./wrapped";

const FILTER_SENDER = /^(?:postmaster|quarantine|(?:anti-?)?spam[\w.-]*)@/;

/**
 * If the message looks like a filter's report, with the original attached. Unlike a person's forward or
 * a bounce, a report keeps the original's sender, subject or Message-ID, or comes from the filter itself.
 */
export function reportIn(mail: Mail): Wrapped | undefined {
  const { headers, attachedMessage } = mail;
  const wrapped = aroundAttachedMessage(mail);
  if (!wrapped || attachedMessage?.markedOriginal) return wrapped;
  if (/^multipart\/(?:report|digest)/i.test(firstHeader(headers, "content-type"))) return undefined;
  const outerSubject = decodeHeader(firstHeader(headers, "subject"));
  const report = [outerSubject, ...wrapped.notice.texts.map(({ text }) => text)];
  if (!report.some((text) => VERDICT_WORD.test(text))) return undefined;

  const inner = splitHeaders(wrapped.raw).headers;
  const isKept = (part: (headers: Headers) => string): boolean =>
    part(headers) !== "" && part(headers) === part(inner);
  const isReport = [senderOf, subjectOf, idOf].some(isKept) || FILTER_SENDER.test(senderOf(headers));
  return isReport ? wrapped : undefined;
}

function senderOf(headers: Headers): string {
  return addressesIn(headers.get("from"))[0] ?? "";
}

function subjectOf(headers: Headers): string {
  return splitSubjectTags(decodeHeader(firstHeader(headers, "subject"))).rest;
}

function idOf(headers: Headers): string {
  return firstHeader(headers, "message-id");
}
