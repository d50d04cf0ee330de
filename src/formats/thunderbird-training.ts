import { ChaffError } from "../engine/chaff-error";
import type { NamedToken } from "../engine/token-kinds";
import { CATEGORY } from "../engine/verdict";
import { ByteReader } from "./binary";
import type { Bytes } from "./file-chunks";
import { tokensOfHeader, tokensOfWord } from "./foreign-tokens";
import { type Counts, countsOf, junkAndGood, Tally } from "./tally";
import { decodeWord } from "./text";

const MAGIC = [0xfe, 0xed, 0xfa, 0xce];
/** Notes on a word's length, and parts of the structure, which Chaff's tokens have no match for. */
const UNMATCHED = /^(?:skip|charset|content-type\/type|attachment\/[a-z-]+|JA):/;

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
  if (UNMATCHED.test(entry)) return [];
  const [, header, value] = /^([a-z][a-z0-9-]*):(?!\/\/)(.+)/s.exec(entry) ?? [];
  return header && value ? tokensOfHeader(header, value) : tokensOfWord(entry);
}
