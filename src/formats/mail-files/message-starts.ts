// Tells the headers of a new message from headers that a message quotes.

interface Paragraph {
  start: number;
  text: string;
}

/** The headers at the end of a paragraph. `lineBefore` is the last line of text above them. */
interface HeaderBlock {
  start: number;
  text: string;
  lineBefore: string;
}

/** What tells whether later headers are quoted in a message. */
interface Message {
  names: Set<string>;
  subject: string;
  /** The line that opens each of its parts. */
  delimiter: string;
  /** Where its last part ends, or 0. Headers above this place belong to an attached message. */
  partsEnd: number;
  awaitsQuotation: boolean;
}

const HEADER_LINE = /^[A-Za-z][!-9;-~]{0,100}:(?!\/\/)/;
/** A body's last lines can look like headers too, so a block starts at a name that mail is known to start with. */
const FIRST_LINE =
  /^(?:From |(?:return-path|received|delivered-to|from|to|date|subject|message-id|mime-version|content-type|dkim-signature|authentication-results|reply-to|sender|(?:x|arc)-[\w-]{1,60}):)/i;
/** Forwards and bounces bring in the message that they quote with a line like these. */
const INTRODUCTION =
  /:$|^-{2,} ?(?!end )\p{L}.* .*--|^--- \w|^["`]{3}$|^content-[\w-]+:|\b(?:message|headers?) (?:follows?|below)/iu;
const BOUNCE = /^(?:return-path: *<>|from:.{0,200}mailer-daemon|content-type: *message\/)/im;
const FORWARD = /^(?:fwd?|wg|tr|rv|enc): */i;
const KEY_HEADER = /^(?:from|subject|date|message-id|received):/gm;
const BOUNDARY = /\bboundary[ \t]{0,9}=[ \t]{0,9}(?:"([^"\n]{1,300})"|([^\s;"]{1,300}))/i;
const MAX_HEADERS_LENGTH = 1 << 16;

/** Where each message starts in a text without separators. The first starts at 0. */
export function messageStarts(text: string): number[] {
  const starts: number[] = [];
  const closingLines = closingLinesOf(text);
  let current: Message | undefined;
  let above = "";
  for (const paragraph of paragraphsOf(text)) {
    const block = current ? headerBlockOf(paragraph, above) : { ...paragraph, lineBefore: "" };
    above = paragraph.text;
    if (!block || (current && (block.start < current.partsEnd || !isWhole(block.text, current)))) continue;
    if (current && isQuoted(block, current)) {
      current.awaitsQuotation = false;
      continue;
    }
    starts.push(block.start);
    current = messageAt(block, closingLines);
  }
  return starts.length > 0 ? starts : [0];
}

function messageAt({ start, text }: HeaderBlock, closingLines: Map<string, number[]>): Message {
  const headers = text.slice(0, MAX_HEADERS_LENGTH);
  const [, quoted, bare] = BOUNDARY.exec(headers.replace(/\r?\n(?=[ \t])/g, "")) ?? [];
  const delimiter = `--${quoted ?? bare}`;
  const closings = closingLines.get(`${delimiter}--`) ?? [];
  while ((closings.at(-1) ?? Infinity) < start) closings.pop();
  const subject = subjectOf(headers);
  const names = new Set(headers.toLowerCase().match(KEY_HEADER));
  return { names, subject, delimiter, partsEnd: closings.at(-1) ?? 0, awaitsQuotation: BOUNCE.test(headers) };
}

/** As complete as a message's own headers. A reply quotes fewer, and seldom the Message-ID. */
function isWhole(headers: string, outer: Message): boolean {
  const names = new Set(headers.toLowerCase().match(KEY_HEADER));
  const lacksNone = ["message-id:", "date:"].every((name) => names.has(name) || !outer.names.has(name));
  return (names.has("from:") && names.has("subject:") && lacksNone) || names.size >= 4;
}

function isQuoted({ text, lineBefore }: HeaderBlock, outer: Message): boolean {
  if (outer.partsEnd > 0) return false;
  const subject = subjectOf(text);
  const isForwarded =
    subject !== "" && FORWARD.test(outer.subject) && outer.subject.replace(FORWARD, "") === subject;
  return (
    outer.awaitsQuotation || isForwarded || lineBefore === outer.delimiter || INTRODUCTION.test(lineBefore)
  );
}

function subjectOf(headers: string): string {
  return /^subject:(.{0,300})/im.exec(headers)?.[1]?.trim() ?? "";
}

function* paragraphsOf(text: string): Generator<Paragraph> {
  let start = 0;
  for (const { 0: blankLines, index } of text.matchAll(/\n(?:\r?\n){1,1000}/g)) {
    yield { start, text: text.slice(start, index) };
    start = index + blankLines.length;
  }
}

function headerBlockOf({ start, text }: Paragraph, above: string): HeaderBlock | null {
  if (!/^(?:from|message-id):/im.test(text)) return null;
  const lines = text.split("\n");
  const lastText = lines.findLastIndex((line) => !HEADER_LINE.test(line) && !/^(?:[ \t]|From )/.test(line));
  const first = lines.findIndex((line, index) => index > lastText && FIRST_LINE.test(line));
  if (first < 0) return null;
  const block = lines.slice(lastText < 0 ? 0 : first).join("\n");
  const before = (lastText < 0 ? above : text.slice(0, -block.length)).trimEnd().slice(-300);
  const lineBefore = before.slice(before.lastIndexOf("\n") + 1).trim();
  return { start: start + text.length - block.length, text: block, lineBefore };
}

/** Where each line that could close a multipart stands, the last place first. */
function closingLinesOf(text: string): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (const { 0: line, index } of text.matchAll(/^--.{1,300}--/gm)) {
    const known = places.get(line);
    if (known) known.push(index);
    else places.set(line, [index]);
  }
  for (const list of places.values()) list.reverse();
  return places;
}
