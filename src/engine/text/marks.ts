// Marks that leave a word what it is. Those that spell it, as in Vietnamese, Hindi and Thai, stay.

/** Arabic's stretching stroke, the vowel marks that Arabic and Hebrew mostly go without, and an emoji's keycap. */
const OPTIONAL =
  /[\u0640\u064b-\u065f\u0670\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7]|(?<=[\d#*])\u20e3/gu;
/** The marks that belong to no script in particular. */
const MARK = "[\\u0300-\\u036f\\u0483-\\u0489\\u1ab0-\\u1aff\\u1dc0-\\u1dff\\u20d0-\\u20ff\\ufe20-\\ufe2f]";
const ANY_MARK = new RegExp(MARK, "gu");
/** Dots and lines have also been merged with most Latin letters. */
const MAY_BE_DECORATED = new RegExp(`${MARK}|[\\u1e00-\\u1e9f]`);
const ACCENT = "[\\u0300-\\u030c\\u030f\\u0311\\u0313\\u0314\\u031b\\u0323-\\u0328\\u0342\\u0345]";
/** A mark that no spelling uses, more marks than any letter takes, or one mark on letter after letter. */
const DECORATION = new RegExp(`(?!${ACCENT})${MARK}|${MARK}{4}|(${MARK})(?:\\P{M}\\1){3}`, "u");
/** Another script's marks spell nothing within a Latin word. */
const STRAY = /(?<=[a-z])(?:(?![\u0300-\u036f])\p{M}){1,30}(?=[a-z])/giu;
const WORD = /[\p{L}\p{N}\p{M}]+/gu;

export function withoutOptionalMarks(text: string): string {
  return text.replace(OPTIONAL, "");
}

/** Takes composed text. A decorated word loses all its marks, since some have merged with their letters. */
export function withoutDecoration(text: string): string {
  return (MAY_BE_DECORATED.test(text) ? text.replace(WORD, undecorated) : text).replace(STRAY, "");
}

function undecorated(word: string): string {
  const apart = word.normalize("NFD");
  return DECORATION.test(apart) ? apart.replace(ANY_MARK, "").normalize("NFC") : word;
}
