import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Tokens } from "../model/model";
import type { NamedToken } from "./token-kinds";

/** qsf counts the subject, the body and its links as one text. */
const QSF_KINDS = new Set<NamedToken["kind"]>(["word", "subject", "link"]);
/** One or two words of the shape that qsf keeps. Nothing else is worth hashing. */
const QSF_TEXT = /^[a-z_$][\w'.$!-]{2,33}(?: [a-z_$][\w'.$!-]{2,33})?$/;

/** The key under which qsf would hold each token's text, in the same order. 0 where it has none. */
export function qsfKeysOf(named: readonly NamedToken[]): Tokens {
  return Float64Array.from(named, ({ kind, text }) =>
    QSF_KINDS.has(kind) && QSF_TEXT.test(text) ? qsfKeyOfDigest(bytesToHex(md5(utf8ToBytes(text)))) : 0,
  );
}

/** The first 52 bits of an MD5 digest in hex. */
export function qsfKeyOfDigest(digest: string): number {
  return Number.parseInt(digest.slice(0, 13), 16) || 1;
}
