// The one way to compare text, for tokens, rules, names and searches: a word counts as what a reader sees.

import { NON_ASCII } from "../mail/binary";
import { latinShapeOf, withoutLookAlikes } from "./look-alikes";
import { withoutDecoration, withoutOptionalMarks } from "./marks";
import { inReadingOrder, OVERRIDE } from "./overrides";

/** Zero-width characters, soft hyphens, direction marks and the like. */
export const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** Only within a word: good mail pads its preview text with them, and some scripts need them. */
export const INVISIBLE_IN_WORD = new RegExp(`[a-z](?!\u00ad)${INVISIBLE.source}{1,20}[a-z]`, "iu");
export const STYLED_LETTERS = /[\u{1d400}-\u{1d7ff}\u{1f110}-\u{1f129}\u{1f130}-\u{1f189}⒜-ⓩＡ-Ｚａ-ｚ]{3}/u;
/** Text with none of these, as in most Western mail, has no marks or look-alikes to take out. */
const BEYOND_WESTERN =
  /[\u0180-\u1fff\u2c00-\u2dff\ua4d0-\uabff\ud800-\ud81b]|[\u20d0-\u20ff]|[\ufe20-\ufe2f]|[\u212e\u3007]/;
/** Text with none of these has only Western letters and punctuation, and nothing invisible. */
export const MAY_BE_DISGUISED = /[^\0-\xac\xae-\u017f\u2010-\u2027€™]/;
/** White letters in black circles and squares, which NFKC leaves alone. One or two are emoji. */
const BOXED_LETTERS = /(?:\ud83c[\udd50-\udd69\udd70-\udd89]){3,}/g;
/** Letters in brackets, and the letters of flags where they are kept from pairing. */
const OTHER_BOXES =
  /(?:[⒜-⒵]|\ud83c[\udd10-\udd29]){3,}|(?:\ud83c[\udde6-\uddff][\u200b-\u200d\u2060]){2,40}\ud83c[\udde6-\uddff]/g;
const FIRST_FLAG_LETTER = 0x1f1e6;
const FIRST_BOXED_LETTER = 0x1f170;

export function fold(text: string): string {
  if (!NON_ASCII.test(text)) return text.toLowerCase();
  return foldCase(MAY_BE_DISGUISED.test(text) ? unmasked(plain(text)) : text.normalize("NFKC"));
}

/** As `fold`, and tells whether letters were disguised as others or buried under marks. */
export function foldNotingDisguise(text: string): { folded: string; wasDisguised: boolean } {
  const before = plain(text);
  const after = unmasked(before);
  return { folded: foldCase(after), wasDisguised: after !== before };
}

/** An override makes the text show in another order than it is written. */
export function isReversed(text: string): boolean {
  return OVERRIDE.test(text) && inReadingOrder(text).replace(INVISIBLE, "") !== text.replace(INVISIBLE, "");
}

/** The Thai vowel that NFKC splits is joined again. */
function plain(text: string): string {
  const composed = inReadingOrder(text)
    .replace(OTHER_BOXES, asBoxed)
    .replace(INVISIBLE, "")
    .normalize("NFKC");
  if (!BEYOND_WESTERN.test(composed)) return composed;
  return withoutOptionalMarks(composed).replaceAll("\u0e4d\u0e32", "\u0e33");
}

/** NFKC would keep the brackets, and without what stands between them the flag letters would be flags. */
function asBoxed(run: string): string {
  const boxed = Array.from(run.replace(INVISIBLE, ""), (letter) => {
    const code = letter.codePointAt(0) as number;
    const place =
      code >= FIRST_FLAG_LETTER
        ? code - FIRST_FLAG_LETTER
        : (letter.normalize("NFKC").charCodeAt(1) % 32) - 1;
    return FIRST_BOXED_LETTER + place;
  });
  return boxed.map((code) => String.fromCodePoint(code)).join("");
}

function unmasked(text: string): string {
  const unboxed = text.replace(BOXED_LETTERS, (run) =>
    Array.from(run, (letter) => String.fromCharCode(65 + ((letter.charCodeAt(1) - 0xdd50) % 32))).join(""),
  );
  return BEYOND_WESTERN.test(unboxed) ? withoutLookAlikes(withoutDecoration(unboxed)) : unboxed;
}

function foldCase(text: string): string {
  return text
    .toLowerCase()
    .replace(/[‘’ʼ]/g, "'")
    .replaceAll("ß", "ss")
    .replaceAll("ς", "σ")
    .replaceAll("i\u0307", "i");
}

/** For names that are compared by their looks alone: each letter that could pass for a Latin one is that. */
export function foldAsLatin(text: string): string {
  return fold(text).replace(/[^\0-\xff]/gu, (letter) => latinShapeOf(letter)?.toLowerCase() ?? letter);
}
