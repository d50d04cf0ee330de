// Finds a well-known name in a sender's name or host.

import { getPublicSuffix } from "tldts";
import { withUnicodeDomains } from "../mail/domain-spellings";
import { remembering } from "../mail/remembering";
import { foldAsLatin, foldNotingDisguise } from "../text/fold";
import type { KnownName } from "./entries";
import { BAIT_WITHIN, isBait, isRole } from "./roles";
import { shapeOf, wordsOf } from "./spelling";
import { knownName } from "./table";

export interface WornName {
  known: KnownName;
  isDisguised: boolean;
  /** The words before and after it. */
  rest: string[];
}

/** Enough for a name that is spelt out letter by letter. */
const MAX_WORDS = 16;
/** In a short name, an I for an L makes another firm's initials. */
const MIN_LENGTH_TO_MISTAKE = 5;

/** The longest well-known name that starts at this word. */
function nameAt(words: string[], start: number): WornName | undefined {
  for (let end = words.length; end > start; end--) {
    const spelling = words.slice(start, end).join("");
    const known = knownName(shapeOf(spelling));
    if (!known) continue;
    const isDisguised = spelling !== known.spelling;
    if (isDisguised && spelling.length < MIN_LENGTH_TO_MISTAKE && !/^(?=.*\d)[a-z]/.test(spelling)) continue;
    return { known, isDisguised, rest: words.toSpliced(start, end - start) };
  }
  return undefined;
}

/** Only roles may stand before it: "Kim at Barclays" and "Friends of the Amazon" say that they are someone else. */
export const nameWornIn = remembering((name): WornName | null => {
  const words = wordsOf(name).slice(0, MAX_WORDS);
  for (const [start, word] of words.entries()) {
    const worn = nameAt(words, start);
    if (worn) return { ...worn, isDisguised: worn.isDisguised || foldNotingDisguise(name).wasDisguised };
    if (!isRole(word)) break;
  }
  return null;
});

/** The words of a host before its suffix. */
export function wordsOfHost(host: string): string[] {
  const chosen = host.slice(0, -(getPublicSuffix(host) ?? "").length - 1);
  return wordsOf(foldAsLatin(withUnicodeDomains(chosen)))
    .flatMap((word) => word.split(BAIT_WITHIN).filter(Boolean))
    .slice(-MAX_WORDS);
}

/** One of the most imitated names, where the host was plainly made to pass for that organisation's. */
export const nameWornByHost = remembering((host): WornName | null => {
  const words = wordsOfHost(host);
  for (const start of words.keys()) {
    const worn = nameAt(words, start);
    if (!worn?.known.isImitated) continue;
    const { known, rest } = worn;
    const isDisguised = worn.isDisguised || host.includes("xn--");
    const spellsDomain = known.domains.some((domain) =>
      `.${host.replaceAll("-", ".")}`.includes(`.${domain}.`),
    );
    const isBare = rest.every(isRole);
    const isLure = known.kind === "distinctive" ? isDisguised || rest.some(isBait) : isDisguised && isBare;
    if (spellsDomain || isLure) return { ...worn, isDisguised };
  }
  return null;
});
