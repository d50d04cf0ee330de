import { decodeHeader } from "../mail/headers";
import type { Mail } from "../mail/mime";
import { fold, withoutIds, wordsOf } from "../words";
import type { TokenSet } from "./token-set";

const MAX_HEADER_NAMES = 60;
const MAX_WORDS_A_VALUE = 40;
const MAX_VALUE_LENGTH = 1000;
const MAX_VALUES = 10;

/** Read before any other, so that no number of other headers can push them out. */
const TELLING = /^(?:from|to|cc|reply-to|return-path|sender|received|authentication-results|list-id)$|spam/;
/** Only their presence counts. */
const OPAQUE = /date$|time$|^subject$/;
const SIGNATURE = /signature$|^arc-seal$/;
const DATE = /(?:\b[a-z]{3}, +)?\b\d\d? [a-z]{3} \d{2,4} \d\d?:\d\d(?::\d\d)?/gi;

export function addHeaders(tokens: TokenSet, { headers, charset }: Mail): void {
  let names = [...headers.keys()];
  if (names.length > MAX_HEADER_NAMES) {
    names = [...new Set([...names.filter((name) => TELLING.test(name)), ...names])].slice(
      0,
      MAX_HEADER_NAMES,
    );
  }
  for (const header of names) {
    tokens.add("header", "", header);
    if (OPAQUE.test(header)) continue;
    const values = headers.get(header) ?? [];
    for (const value of values.slice(0, header === "authentication-results" ? 1 : MAX_VALUES)) {
      let text = decodeHeader(value.slice(0, MAX_VALUE_LENGTH), charset);
      if (SIGNATURE.test(header)) text = text.match(/(?<=(?:^|;) ?[ds]=)[\w.-]+/g)?.join(" ") ?? "";
      const words = wordsOf(fold(withoutIds(text.replace(DATE, " "))));
      tokens.addWords({ kind: "header", header }, words.slice(0, MAX_WORDS_A_VALUE));
    }
  }
}
