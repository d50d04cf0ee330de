// Finds the messages in a file that was made by joining .eml files, so that it has no separators.
import { type Bytes, joinBytes } from "../encodings/bytes";
import { byteText } from "../encodings/text";
import { messageStarts } from "./message-starts";

const WINDOW_BYTES = 16 << 20;
/** Of a message too long to keep: enough to hold the next one's headers. */
const KEPT_TAIL_BYTES = 1 << 16;

/** Cuts the messages apart as their bytes arrive. Nearly always there is just one. */
export class JoinedSplitter {
  private parts: Bytes[] = [];
  private length = 0;

  constructor(private readonly maxMessageBytes: number) {}

  /** The messages that these bytes complete. */
  push(bytes: Bytes): Bytes[] {
    this.parts.push(bytes);
    this.length += bytes.length;
    const kept = Math.max(this.maxMessageBytes, KEPT_TAIL_BYTES);
    if (this.length < WINDOW_BYTES + kept) return [];
    const messages = this.split();
    const open = messages.pop() ?? new Uint8Array();
    const isLong = open.length > kept + KEPT_TAIL_BYTES;
    this.parts = isLong ? [open.slice(0, kept), open.slice(-KEPT_TAIL_BYTES)] : [open];
    this.length = isLong ? kept + KEPT_TAIL_BYTES : open.length;
    return messages.map((message) => message.subarray(0, this.maxMessageBytes));
  }

  finish(): Bytes[] {
    return this.split().map((message) => message.subarray(0, this.maxMessageBytes));
  }

  private split(): Bytes[] {
    const bytes = joinBytes(this.parts);
    const starts = messageStarts(byteText(bytes));
    return starts.map((start, index) => bytes.subarray(start, starts[index + 1]));
  }
}
