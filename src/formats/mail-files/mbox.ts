import { type Bytes, joinBytes } from "../encodings/bytes";
import { byteText } from "../encodings/text";

export const HEADER_START = String.raw`[!-9;-~]{1,100}[ \t]*:`;

/** What follows "From " on a separator: a date with its time, a dash, or no more than one word. */
const ENVELOPE = String.raw`(?=[^\n]{0,500}\d:\d\d)(?=[^\n]{0,500}\d{4})|- |\S{0,300}[ \t\r]*\n`;

/**
 * A separator, or the ">" that quotes a line which looked like one. Not every program quotes, so a
 * separator must also look like one and have a header below it.
 */
const MARK = new RegExp(
  String.raw`\n(?:(From (?=${ENVELOPE})[^\n]{0,500}\n(?:>From [^\n]{0,500}\n)?)(?=${HEADER_START})|>(?=>{0,100}From ))`,
  "g",
);
export const SEPARATOR = new RegExp(`^From (?=${ENVELOPE})`);
/** More than the longest text that `MARK` looks at. */
const LOOK_AHEAD = 2048;

/** Cuts an mbox into messages as its bytes arrive, starting just after the first separator. */
export class MboxSplitter {
  private unscanned: Bytes = new Uint8Array();
  private parts: Bytes[] = [];
  private length = 0;

  constructor(private readonly maxMessageBytes: number) {}

  /** The messages that these bytes complete. */
  push(bytes: Bytes): Bytes[] {
    const window = joinBytes([this.unscanned, bytes]);
    return this.scan(window, Math.max(0, window.length - LOOK_AHEAD));
  }

  finish(): Bytes[] {
    return [...this.scan(this.unscanned, this.unscanned.length), this.takeMessage()];
  }

  private scan(window: Bytes, end: number): Bytes[] {
    const messages: Bytes[] = [];
    let at = 0;
    for (const mark of byteText(window).matchAll(MARK)) {
      if (mark.index >= end) break;
      this.append(window.subarray(at, mark.index + 1));
      at = mark.index + mark[0].length;
      if (mark[1] !== undefined) messages.push(this.takeMessage());
    }
    if (at < end) this.append(window.subarray(at, end));
    this.unscanned = window.subarray(Math.max(at, end));
    return messages;
  }

  private append(bytes: Bytes): void {
    const room = this.maxMessageBytes - this.length;
    if (room > 0) this.parts.push(bytes.subarray(0, room));
    this.length += bytes.length;
  }

  private takeMessage(): Bytes {
    const message = joinBytes(this.parts);
    const isWhole = this.length === message.length;
    this.parts = [];
    this.length = 0;
    // The blank line before a separator belongs to the mbox.
    const blankLine = isWhole ? /\n(\r?\n)$/.exec(byteText(message.subarray(-3)))?.[1] : undefined;
    return blankLine ? message.subarray(0, -blankLine.length) : message;
  }
}
