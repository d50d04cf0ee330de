// Letters that stand in for others. Whether one does depends on its neighbours: in a Russian word, о is itself.
import confusables from "unhomoglyph/data.json";

/** Unicode's confusables leave most small capitals as they are, and lead other scripts' letters to them. */
const SMALL_CAPITALS = "ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡxʏᴢ";
const OTHER_SHAPES: Record<string, string> = { ĸ: "k", ʍ: "m", rn: "m", ғ: "f" };
/** Letters of the Turkish and West African alphabets. */
const IN_ALPHABETS = "ıɣʋ";

const NOT_LATIN = String.raw`(?![\p{sc=Latin}\p{sc=Common}])\p{L}`;
/** A word in scripts that have spaces. Chinese, Korean and Thai run on into Latin words. */
const WORD = /(?:(?![\u0e00-\u0eff\u1100-\u11ff\u3000-\u9fff\uac00-\ud7ff])\p{L})+/gu;
const FOREIGN_LETTER = new RegExp(NOT_LATIN, "u");
const LATIN_LETTER = /\p{sc=Latin}/u;
const RARE_LATIN = /[\u0180-\u02af\u1d00-\u1d2b\u1e9c-\u1eff\ua720-\ua7ff\uab30-\uab6f]/g;
const CYRILLIC = /[\u0400-\u045f]/g;
/** Everyday Cyrillic and Greek spell words, such as "Вера", that only happen to look Latin. */
const EVERYDAY_WORD = /^[А-яІіЈј\u0391-\u03c9]+$/;
/** Arabic and Hebrew join their prefixes to a Latin name. */
const JOINED_AT_EDGE = /^[\u0590-\u08ff]|[\u0590-\u08ff]$/;
/** A scientist's Greek letter among capitals, as in TNFα. */
const FORMULA = /^[A-Z]*[α-ω][A-Z]*$/;
/** Russian gives a Latin name its own endings, as in Gmailом. */
const DECLINED = /^[A-Za-z]{2,}[а-я]+$/;
/** Other scripts' digits, and symbols, pass for a letter only between two. */
const SIGN_IN_WORD = /(?<=[a-z])(?![\0-\xff])[\p{Nd}\p{Nl}\p{So}](?=[a-z])/giu;
const LATIN_TO_CYRILLIC = new Map(
  [..."ABCEHKMOPTXaceopxy"].map((latin, i) => [latin, "АВСЕНКМОРТХасеорху"[i]]),
);

/** The Latin letter that this one can pass for. */
export function latinShapeOf(letter: string): string | undefined {
  const prototype = (confusables as Record<string, string>)[letter]?.replace(/\p{M}/gu, "") ?? letter;
  const capital = SMALL_CAPITALS.indexOf(prototype);
  const shape = capital >= 0 ? String.fromCharCode(97 + capital) : OTHER_SHAPES[prototype];
  // The data has one prototype for the capital I and the small l.
  if (prototype === "l" && !/\p{Ll}/u.test(letter)) return "I";
  return shape ?? OTHER_SHAPES[letter] ?? (/^[a-z]$/i.test(prototype) ? prototype : undefined);
}

/** Takes composed text, in its own case. */
export function withoutLookAlikes(source: string): string {
  const text = withoutRareLatin(source).replace(SIGN_IN_WORD, (sign) => latinShapeOf(sign) ?? sign);
  if (!FOREIGN_LETTER.test(text)) return text;
  const foreignWords = (text.match(WORD) ?? []).filter((word) => FOREIGN_LETTER.test(word));
  const isHonest = foreignWords.some((word) => !LATIN_LETTER.test(word) && inLatin(word) === null);
  const mixed = foreignWords.filter((word) => LATIN_LETTER.test(word));
  if (isHonest && mixed.length === 0) return text;
  const isCyrillic = isHonest && (text.match(CYRILLIC)?.length ?? 0) > (text.match(/[a-z]/gi)?.length ?? 0);
  const unmixed = (word: string): string => {
    if (JOINED_AT_EDGE.test(word) || FORMULA.test(word) || (isCyrillic && DECLINED.test(word))) return word;
    return (isCyrillic ? inCyrillic(word) : null) ?? inLatin(word) ?? inCyrillic(word) ?? word;
  };
  const hasDisguise = mixed.some((word) => unmixed(word) !== word);
  return text.replace(WORD, (word) => {
    if (!FOREIGN_LETTER.test(word) || JOINED_AT_EDGE.test(word)) return word;
    if (LATIN_LETTER.test(word)) return unmixed(word);
    const isDisguise = !isHonest && (hasDisguise || (word.length > 2 && !EVERYDAY_WORD.test(word)));
    return (isDisguise && inLatin(word)) || word;
  });
}

function withoutRareLatin(text: string): string {
  const plain = text.replace(RARE_LATIN, (letter) =>
    IN_ALPHABETS.includes(letter) || letter.normalize("NFD") !== letter
      ? letter
      : (plainShapeOf(letter) ?? letter),
  );
  // Fonts lack a small capital F and Q, so generators of such text borrow these two.
  return plain === text || !/[ᴀᴇᴏ]/.test(text) ? plain : plain.replaceAll("ǫ", "q").replaceAll("ғ", "f");
}

/** A hooked or barred letter is a letter of its own in some alphabet. */
function plainShapeOf(letter: string): string | undefined {
  return /\p{M}/u.test((confusables as Record<string, string>)[letter] ?? "")
    ? undefined
    : latinShapeOf(letter);
}

function inLatin(word: string): string | null {
  return respelt(word, (letter) => (FOREIGN_LETTER.test(letter) ? latinShapeOf(letter) : letter));
}

function inCyrillic(word: string): string | null {
  return respelt(word, (letter) => (letter.search(CYRILLIC) === 0 ? letter : LATIN_TO_CYRILLIC.get(letter)));
}

/** Null unless every letter has a counterpart. */
function respelt(word: string, counterpart: (letter: string) => string | undefined): string | null {
  let result = "";
  for (const letter of word) {
    const other = counterpart(letter);
    if (other === undefined) return null;
    result += other;
  }
  return result;
}
