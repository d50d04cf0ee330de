// Other filters cut text into entries in their own ways. These give the tokens that an entry stands for.
import { namedTokensOf, type TextPlace } from "../../engine/tokens/token-hash";
import type { NamedToken } from "../../engine/tokens/token-kinds";

const BODY: TextPlace = { kind: "word" };
const SUBJECT: TextPlace = { kind: "subject" };
const HOST = /^(?:https?:\/\/)?((?:[a-z0-9-]+\.)+[a-z]{2,})\/?$/i;

const isPair = ({ text }: NamedToken) => text.includes(" ");

export function tokensOfBodyWord(entry: string): NamedToken[] {
  const host = HOST.exec(entry)?.[1]?.toLowerCase();
  return [...(host ? [{ kind: "link", text: host } as const] : []), ...wordsAt(BODY, entry)];
}

export function tokensOfHeader(header: string, entry: string): NamedToken[] {
  return wordsAt(header === "subject" ? SUBJECT : { kind: "header", header }, entry);
}

/** For filters that read the subject and the body as one text. */
export function tokensOfWord(entry: string): NamedToken[] {
  return [...tokensOfBodyWord(entry), ...wordsAt(SUBJECT, entry)];
}

/** Only the pair, as its words have entries of their own. Nothing if Chaff sees more than two words in it. */
export function tokensOfPair(entry: string): NamedToken[] {
  return [BODY, SUBJECT].flatMap((place) => {
    const pairs = namedTokensOf(entry, place).filter(isPair);
    return pairs.length === 1 ? pairs : [];
  });
}

/** No pairs or punctuation: the other filter counted only those that happened to lie inside an entry. */
function wordsAt(place: TextPlace, entry: string): NamedToken[] {
  return namedTokensOf(entry, place).filter((token) => !isPair(token) && /[\p{L}\p{N}]/u.test(token.text));
}
