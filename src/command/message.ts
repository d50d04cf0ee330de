import { analyse, MAX_MESSAGE_BYTES } from "../engine/analyse";
import type { AnalyseOptions, Analysis } from "../engine/tokens/analysis";
import { refuseUnreadable, startsAsText } from "../formats/mail-files/signatures";
import { CommandError } from "./errors";
import type { Options } from "./options/options";
import { discardInput, readInput } from "./streams";
import { withoutVerdictMarks } from "./verdict-marks";

const SPACE = 32;

/** As much of the message on standard input as is ever read. The rest is dropped. */
export function readMessage(): Buffer {
  const start = readInput(MAX_MESSAGE_BYTES);
  discardInput();
  return start;
}

/** Reads a message as it was before any filtering, so that the marked copy is the same lesson. */
export function analyseUnmarked(
  raw: Uint8Array,
  { subjectMarker }: Pick<Options, "subjectMarker">,
  reading: AnalyseOptions,
): Promise<Analysis> {
  const text = Buffer.from(raw.buffer, raw.byteOffset, raw.length).toString("latin1");
  if (isBlank(raw)) throw new CommandError("the message is empty.");
  if (!startsAsText(raw)) {
    refuseUnreadable(raw, "standard input");
    throw new CommandError("standard input is no message. If it is packed, as with gzip, unpack it first.");
  }
  return analyse(
    withoutVerdictMarks(text, subjectMarker ? asBinary(subjectMarker) : undefined),
    reading,
    async (bytes) => (await import("./documents/read-document")).readDocument(bytes),
  );
}

export function isBlank(raw: Uint8Array): boolean {
  return raw.every((byte) => byte <= SPACE);
}

/** Text as one character for each of its bytes in UTF-8. */
export function asBinary(text: string): string {
  return Buffer.from(text).toString("latin1");
}
