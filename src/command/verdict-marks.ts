// What the command writes into a message.
import type { Binary } from "../engine/mail/binary";

export const SUBJECT_MARKER = "[SPAM]";

const NAMES = String.raw`(?:x-spam(?:-rating|-level)?|x-qsf-info|x-chaff-[\w-]*)[ \t]*:`;
/** Matches the first line of a header that holds a verdict of the command, or of qsf. */
export const VERDICT_HEADER = new RegExp(`^${NAMES}`, "i");
const WHOLE_VERDICT_HEADER = new RegExp(String.raw`(?<=^|\n)${NAMES}[^\n]*(?:\n[ \t][^\n]*){0,100}\n?`, "gi");
/** Other filters write `X-Spam` too, but not in these forms. */
const VERDICT = /^(?:X-Spam: (?:YES|NO)|X-Spam-Rating: \d+|X-Chaff-Verdict: \w+)$/m;
const SUBJECT = /(?<=^|\n)(subject[ \t]*:[ \t]*)([^\n]*\n?)/gi;

/** The message as it was before it was marked. */
export function withoutVerdictMarks(message: Binary, subjectMarker = SUBJECT_MARKER): Binary {
  const head = headOf(message);
  if (!VERDICT.test(head)) return message;
  const unmarked = head.replace(WHOLE_VERDICT_HEADER, "").replace(SUBJECT, (line, name, text: string) => {
    // The command adds a subject to junk that has none.
    if (text.replace(/\r?\n$/, "") === subjectMarker) return "";
    return text.startsWith(`${subjectMarker} `) ? name + text.slice(subjectMarker.length + 1) : line;
  });
  return unmarked + message.slice(head.length);
}

function headOf(message: Binary): Binary {
  const end = message.search(/\n\r*\n/);
  return end < 0 ? message : message.slice(0, end + 1);
}
