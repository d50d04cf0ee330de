// Finds a well-known name in a sender's name or host.

import { remembering } from "../mail/remembering";
import { domainOf } from "../senders/authentication";
import { foldNotingDisguise } from "../text/fold";
import type { KnownName } from "./entries";
import { withoutSuffix, wordsOfHost } from "./homes";
import { isBait, isRole } from "./roles";
import { shapeOf, wordsOf } from "./spelling";
import { knownDomain, knownName } from "./table";

export interface WornName {
  known: KnownName;
  isDisguised: boolean;
  /** The words before and after it. */
  rest: string[];
}

/** Enough for a name that is spelt out letter by letter. */
const MAX_WORDS = 16;
/** In a shorter name, an i for an l makes another word, such as Zeile of Zelle. */
const LONG_NAME = 6;
const SHORT_NAME = 4;
/** A capital I among small letters, or a digit among any. */
const STAND_IN = /[a-z]I|\b[A-Z]I[a-z]|[A-Za-z][01345]|[01345][A-Za-z]{3}/;

/** The longest well-known name that starts at this word. */
function nameAt(words: string[], start: number, written: string): WornName | undefined {
  for (let end = words.length; end > start; end--) {
    const spelling = words.slice(start, end).join("");
    const known = knownName(shapeOf(spelling));
    if (!known) continue;
    const isDisguised = spelling !== known.spelling;
    if (isDisguised && known.spelling.length < (STAND_IN.test(written) ? SHORT_NAME : LONG_NAME)) continue;
    return { known, isDisguised, rest: words.toSpliced(start, end - start) };
  }
  return undefined;
}

/** Only roles may stand before it: "Kim at Barclays" and "Friends of the Amazon" say that they are someone else. */
export const nameWornIn = remembering((name): WornName | null => {
  const words = wordsOf(name).slice(0, MAX_WORDS);
  for (const [start, word] of words.entries()) {
    const worn = nameAt(words, start, name);
    if (worn) return { ...worn, isDisguised: worn.isDisguised || foldNotingDisguise(name).wasDisguised };
    if (!isRole(word)) break;
  }
  return null;
});

/** One of the most imitated names, where the host was plainly made to pass for that organisation's. */
export const nameWornByHost = remembering((host): WornName | null => {
  if (knownDomain(domainOf(host))) return null;
  const words = wordsOfHost(host).slice(-MAX_WORDS);
  for (const start of words.keys()) {
    const worn = nameAt(words, start, words[start] as string);
    if (!worn?.known.isImitated) continue;
    const { known, rest } = worn;
    const isDisguised = worn.isDisguised || host.includes("xn--");
    const chosen = `.${withoutSuffix(host).replaceAll("-", ".")}.`;
    const spellsDomain = known.domains.some((domain) => chosen.includes(`.${domain}.`));
    const isLure = (isDisguised || rest.some(isBait)) && (known.kind === "distinctive" || rest.every(isRole));
    if (spellsDomain || isLure) return { ...worn, isDisguised };
  }
  return null;
});
