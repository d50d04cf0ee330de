import { firstHeader, type Headers } from "../mail/headers";
import { remembering } from "../mail/remembering";
import type { TokenSet } from "./token-set";

const maskNames = remembering((text): string => maskRuns(text).replace(/a(?:[ ._-]a)+/g, "a"));

const SHAPES: readonly [header: string, shapeOf: (value: string) => string][] = [
  ["message-id", (id) => maskRuns(beforeAt(id))],
  ["message-id", (id) => beforeAt(id).replace(/[a-z\d]+/gi, (run) => maskOf(run).repeat(run.length))],
  ["date", (date) => date.replace(/[a-z]/g, "a").replace(/[A-Z]/g, "A").replace(/\d+/g, "9")],
  ["date", (date) => /[+-]\d{4}/.exec(date)?.[0] ?? ""],
  ["from", maskNames],
  ["to", maskNames],
  ["reply-to", maskNames],
];

/** How a header is laid out gives away the program that wrote it, whatever it says. */
export function addShapes(tokens: TokenSet, headers: Headers): void {
  for (const [header, shapeOf] of SHAPES) {
    const value = firstHeader(headers, header).slice(0, 100);
    if (value) tokens.add("shape", shapeOf(value).replaceAll(" ", "_").slice(0, 40), header);
  }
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
