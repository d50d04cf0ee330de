import type { Binary } from "../binary";
import { firstHeader, type Headers } from "../headers";

export interface Part {
  headers: Headers;
  body: Binary;
  /** In lower case, or empty if the part names none. */
  type: string;
}

export function* splitMultipart(body: Binary, boundary: string | undefined): Generator<Binary> {
  if (!boundary) return;
  const delimiter = `--${boundary.trimEnd()}`;
  const lineEnd = /(--)?[ \t]*(?=\n|$)/y;
  const lineAfter = (position: number) => body.indexOf(`\n${delimiter}`, position) + 1 || -1;
  let start = -1;
  for (let line = body.startsWith(delimiter) ? 0 : lineAfter(0); line >= 0; line = lineAfter(line)) {
    lineEnd.lastIndex = line + delimiter.length;
    const rest = lineEnd.exec(body);
    // An inner boundary may begin with the outer one.
    if (!rest) continue;
    if (start >= 0 && line > start) yield body.slice(start, line - 1);
    if (rest[1] && start >= 0) return;
    start = rest[1] ? -1 : lineEnd.lastIndex + 1;
  }
  if (start >= 0) yield body.slice(start);
}

/** Which alternative Thunderbird likes, from least to most. Of equals it takes the last. */
const PREFERENCE = [
  /^text\/plain$/,
  /^text\/calendar$/,
  /^multipart\//,
  /^text\/(?:html|enriched|richtext)$/,
];

/** Tells which parts of a multipart Thunderbird displays. */
export function displayedAmong(
  type: string,
  parts: readonly Part[],
  start?: string,
): (part: Part) => boolean {
  if (type === "multipart/signed") return (part) => part === parts[0];
  if (type === "multipart/related") {
    const idOf = ({ headers }: Part): string => bare(firstHeader(headers, "content-id"));
    const root = (start && parts.find((part) => idOf(part) === bare(start))) || parts[0];
    return (part) => part === root || idOf(part) === "";
  }
  if (type !== "multipart/alternative") return () => true;
  const ranks = parts.map((part) => PREFERENCE.findIndex((pattern) => pattern.test(part.type)));
  const chosen = parts[ranks.lastIndexOf(Math.max(...ranks))];
  // An invitation or an attached message is shown beside the chosen part.
  return (part) => part === chosen || part.type === "text/calendar" || part.type === "message/rfc822";
}

function bare(id: string): string {
  return id.replace(/[<>\s]/g, "");
}
