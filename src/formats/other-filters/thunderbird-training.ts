import { ChaffError } from "../../engine/chaff-error";
import { CATEGORY } from "../../engine/decision/verdict";
import type { NamedToken } from "../../engine/tokens/token-kinds";
import { ByteReader } from "../encodings/binary";
import type { Bytes } from "../encodings/bytes";
import { decodeWord } from "../encodings/text";
import { type Counts, countsOf, junkAndGood, Tally } from "./counts";
import { tokensOfBodyWord, tokensOfHeader } from "./foreign-tokens";

const MAGIC = [0xfe, 0xed, 0xfa, 0xce];
/**
 * Thunderbird keeps a header's whole value as one entry. Cut into words, a list's many headers would
 * outvote the message, so only those that say who wrote, to whom and with what are taken.
 */
const TAKEN_HEADERS = new Set(["subject", "from", "to", "cc", "reply-to", "x-mailer", "user-agent"]);

export function isThunderbirdTraining(bytes: Bytes): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** training.dat: the two message totals, then the good tokens and the junk tokens, each with its count. */
export function readThunderbirdTraining(bytes: Bytes): Promise<Counts> {
  const reader = new ByteReader(bytes.subarray(MAGIC.length));
  const [good, junk] = [reader.uint32(), reader.uint32()];
  const tally = new Tally();
  for (const category of [CATEGORY.good, CATEGORY.junk]) {
    for (let left = reader.uint32(); left > 0; left--) {
      const counts = [0, 0];
      counts[category] = reader.uint32();
      tally.add(tokensOf(decodeWord(reader.bytes(reader.uint32()))), counts);
    }
  }
  if (reader.left > 0) throw new ChaffError("fileDamaged");
  return countsOf(tally.toModel(junkAndGood(junk, good), "messages"), tally.entries);
}

function tokensOf(entry: string): NamedToken[] {
  const [, prefix, value = ""] = /^([\w/-]+):(?!\/\/)(.+)/s.exec(entry) ?? [];
  if (prefix === undefined) return tokensOfBodyWord(entry);
  return TAKEN_HEADERS.has(prefix) ? tokensOfHeader(prefix, value) : [];
}
