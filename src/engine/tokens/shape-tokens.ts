import { firstHeader, type Headers } from "../mail/headers";
import { remembering } from "../mail/remembering";
import type { TokenSet } from "./token-set";

const maskNames = remembering((text): string => shortened(maskRuns(text).replace(/a(?:[ ._-]a)+/g, "a")));
const maskLetters = remembering((text): string =>
  shortened(text.replace(/[a-z]/g, "a").replace(/[A-Z]/g, "A")),
);

/** How a header is laid out gives away the program that wrote it, whatever it says. */
export function addShapes(tokens: TokenSet, headers: Headers): void {
  const startOf = (header: string): string => firstHeader(headers, header).slice(0, 100);
  const id = startOf("message-id");
  if (id) {
    const local = beforeAt(id);
    const masked = local.replace(/[a-z\d]+/gi, (run) => maskOf(run).repeat(run.length));
    tokens.add("shape", shortened(maskRuns(local)), "message-id");
    tokens.add("shape", shortened(masked), "message-id");
  }
  const date = startOf("date");
  if (date) {
    tokens.add("shape", maskLetters(date.replace(/\d+/g, "9")), "date");
    tokens.add("shape", /[+-]\d{4}/.exec(date)?.[0] ?? "", "date");
  }
  for (const header of ["from", "to", "reply-to"]) {
    const names = startOf(header);
    if (names) tokens.add("shape", maskNames(names), header);
  }
}

function shortened(shape: string): string {
  return shape.slice(0, 40).replaceAll(" ", "_");
}

function beforeAt(id: string): string {
  return id.split("@", 1)[0] as string;
}

function maskOf(run: string): string {
  if (/^\d+$/.test(run)) return "9";
  return /[a-z]/.test(run) ? "x" : "X";
}

function maskRuns(text: string): string {
  return text.replace(/[a-z\d\x80-\xff]+/gi, "a");
}
