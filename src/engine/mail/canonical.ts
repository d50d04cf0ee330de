import { type Binary, toBinary } from "./binary";
import { MAX_READ_BYTES } from "./limits";

/** Enough raw bytes to fill `MAX_READ_BYTES` even if all are line ends, after any added headers. */
export const MAX_MESSAGE_BYTES = 2 * MAX_READ_BYTES + 64 * 1024;

/** What mail programs and mailbox formats add to the copy they keep. */
const LOCAL_HEADERS = [
  "x-mozilla-[\\w-]*",
  "x-chaff-[\\w-]*",
  "x-account-key",
  "x-uidl?",
  "x-imap(?:base)?",
  "(?:x-)?(?:status|keywords)",
  "x-gmail-labels",
  "x-gm-thrid",
  "x-evolution(?:-source)?",
  "content-length",
  "lines",
];
const LOCAL_HEADER = new RegExp(`\\n(?:${LOCAL_HEADERS.join("|")}):.*(?:\\n[ \\t].*){0,100}`, "gi");
const MBOX_LINE = /\n>*From (?![ \t]*:).*/g;

/** The form of a message that is the same in every folder, account type and mbox file. */
export function canonicalMessage(raw: Uint8Array | Binary): Binary {
  const cut =
    typeof raw === "string" ? raw.slice(0, MAX_MESSAGE_BYTES) : toBinary(raw.subarray(0, MAX_MESSAGE_BYTES));
  // The plain search takes the usual line ends, far faster than a pattern where the JIT is off.
  const text = cut
    .replaceAll("\r\n", "\n")
    .replace(/\r+\n?/g, "\n")
    .replace(/^(?:\xef\xbb\xbf)?\n*/, "");
  const blankLine = text.indexOf("\n\n");
  const headEnd = blankLine < 0 ? text.length : blankLine;
  const head = `\n${text.slice(0, headEnd)}`.replace(MBOX_LINE, "").replace(LOCAL_HEADER, "");
  // Mbox writers disagree on whether a quoted "From " is quoted again, so all its quoting goes.
  const body = text.slice(headEnd).replace(/\n>+From /g, "\nFrom ");
  return withoutBlankEnd((head + body).replace(/^\n+/, "").slice(0, MAX_READ_BYTES));
}

/** Not `trimEnd`, which would also take the byte A0 from the end of a character. */
function withoutBlankEnd(text: Binary): Binary {
  let end = text.length;
  while (end > 0 && "\n \t".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
