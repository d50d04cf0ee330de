import { addressesIn } from "./addresses";
import type { Binary } from "./binary";
import { decodeHeader, firstHeader, type Headers, splitHeaders } from "./headers";
import type { Mail } from "./mime";
import { splitSubjectTags, VERDICT_WORD } from "./subject-tags";

const FILTER_SENDER = /^(?:postmaster|quarantine|(?:anti-?)?spam[\w.-]*)@/;

/**
 * The original, where a server's filter has attached it to a report of its own. Unlike a person's forward or
 * a bounce, a report keeps the original's sender, subject or Message-ID, or comes from the filter itself.
 */
export function reportedMessage({ headers, texts, attachedMessage }: Mail): Binary | undefined {
  if (!attachedMessage) return undefined;
  const { raw, markedOriginal, textsBefore } = attachedMessage;
  if (markedOriginal) return raw;
  if (/^multipart\/(?:report|digest)/i.test(firstHeader(headers, "content-type"))) return undefined;
  const outerSubject = decodeHeader(firstHeader(headers, "subject"));
  const report = [outerSubject, ...texts.slice(0, textsBefore).map(({ text }) => text)];
  if (!report.some((text) => VERDICT_WORD.test(text))) return undefined;

  const inner = splitHeaders(raw).headers;
  const isKept = (part: (headers: Headers) => string): boolean =>
    part(headers) !== "" && part(headers) === part(inner);
  const isReport = [senderOf, subjectOf, idOf].some(isKept) || FILTER_SENDER.test(senderOf(headers));
  return isReport ? raw : undefined;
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
