// Names are compared word by word, and by their looks.

import { skeletonOf } from "../senders/names";
import { fold } from "../text/fold";
import { JAPANESE_ROLES } from "./roles";

const WORD = /[a-z\d]+|(?:(?![a-z\d])[\p{L}\p{N}\p{M}])+/gu;
const JAPANESE_ROLE = new RegExp(`(${JAPANESE_ROLES.join("|")})`);
const LETTER_FOR_DIGIT: Record<string, string> = { 3: "e", 4: "a", 5: "s" };

/** Folded, and without accents. "PayPal" and "Pay Pal" both give two words, and "Marks & Spencer" three. */
export function wordsOf(text: string): string[] {
  const spaced = text.replace(/[®™©]/g, " ").replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, " ");
  const plain = fold(spaced)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]|'(?=s\b)/g, "")
    .normalize("NFC")
    .replace(/ ?& ?/g, " and ")
    .replaceAll("+", " plus ");
  return (plain.match(WORD) ?? []).flatMap((word) => word.split(JAPANESE_ROLE).filter(Boolean));
}

export function spellingOf(name: string): string {
  return wordsOf(name).join("");
}

/** The same for spellings that look alike. */
export function shapeOf(spelling: string): string {
  return skeletonOf(spelling.replace(/[345]/g, (digit) => LETTER_FOR_DIGIT[digit] as string));
}

/** What someone chose, before the suffix. */
export function labelOf(domain: string): string {
  return domain.split(".", 1)[0] as string;
}
