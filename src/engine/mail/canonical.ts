import { type Binary, toBinary } from "./binary";
import { MAX_READ_BYTES } from "./limits";

/** Enough raw bytes to fill `MAX_READ_BYTES` even if all are line ends, after any added headers. */
export const MAX_MESSAGE_BYTES = 2 * MAX_READ_BYTES + 64 * 1024;

const PREAMBLE = /^(?:\xef\xbb\xbf)?\n*(?:>?From (?![ \t]*:).*\n)?/;
/** What mail programs and mailbox formats add to the copy they keep. */
const LOCAL_HEADER =
  /\n(?:x-mozilla-[\w-]*|x-chaff-[\w-]*|x-account-key|x-uidl?|x-imap(?:base)?|(?:x-)?(?:status|keywords)|x-gmail-labels|x-gm-thrid|x-evolution(?:-source)?|content-length|lines):.*(?:\n[ \t].*){0,100}/gi;

/** The form of a message that is the same in every folder, account type and mbox file. */
export function canonicalMessage(raw: Uint8Array | Binary): Binary {
  const cut =
    typeof raw === "string" ? raw.slice(0, MAX_MESSAGE_BYTES) : toBinary(raw.subarray(0, MAX_MESSAGE_BYTES));
  const text = cut.replace(/\r+\n?/g, "\n").replace(PREAMBLE, "");
  const blankLine = text.indexOf("\n\n");
  const headEnd = blankLine < 0 ? text.length : blankLine;
  const head = `\n${text.slice(0, headEnd)}`.replace(LOCAL_HEADER, "");
  // Mbox writers disagree on whether a quoted "From " is quoted again, so all its quoting goes.
  return (head + text.slice(headEnd))
    .replace(/\n>+From /g, "\nFrom ")
    .replace(/^\n+/, "")
    .slice(0, MAX_READ_BYTES)
    .trimEnd();
}
