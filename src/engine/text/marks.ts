// Marks that leave a word what it is. Those that spell it, as in Vietnamese, Hindi and Thai, stay.

/** Arabic's stretching stroke, and the vowel marks that Arabic and Hebrew mostly go without. */
const OPTIONAL = /[\u0640\u064b-\u065f\u0670\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7]/gu;
/** The marks that belong to no script in particular. */
const MARK = "[\\u0300-\\u036f\\u0483-\\u0489\\u1ab0-\\u1aff\\u1dc0-\\u1dff\\u20d0-\\u20ff\\ufe20-\\ufe2f]";
const ANY_MARK = new RegExp(MARK, "gu");
const ACCENT = "[\\u0300-\\u030c\\u030f\\u0311\\u0313\\u0314\\u031b\\u0323-\\u0328\\u0342\\u0345]";
/** A mark that no spelling uses, more marks than any letter takes, or one mark on letter after letter. */
const DECORATION = new RegExp(`(?!${ACCENT})${MARK}|${MARK}{4}|(${MARK})(?:\\P{M}\\1){3}`, "u");
const WORD = /[\p{L}\p{N}\p{M}]+/gu;

export function withoutOptionalMarks(text: string): string {
  return text.replace(OPTIONAL, "");
}

/** Takes composed text. A decorated word loses all its marks, since some have merged with their letters. */
export function withoutDecoration(text: string): string {
  if (text.search(ANY_MARK) < 0) return text;
  return text.replace(WORD, (word) => {
    const apart = word.normalize("NFD");
    return DECORATION.test(apart) ? apart.replace(ANY_MARK, "").normalize("NFC") : word;
  });
}
