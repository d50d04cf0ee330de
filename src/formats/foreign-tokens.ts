import { namedTokensOf, type TextPlace } from "../engine/token-hash";
import type { NamedToken } from "../engine/token-kinds";

export const BODY: TextPlace = { kind: "word" };
export const SUBJECT: TextPlace = { kind: "subject" };

const HOST = /^(?:https?:\/\/)?((?:[a-z0-9-]+\.)+[a-z]{2,})\/?$/i;

/** The tokens that another filter's word stands for, where that filter did not note where it stood. */
export function tokensOfWord(text: string): NamedToken[] {
  const host = HOST.exec(text)?.[1]?.toLowerCase();
  return [...(host ? [{ kind: "link", text: host } as const] : []), ...namedTokensOf(text, BODY)];
}

export function tokensOfHeader(header: string, text: string): NamedToken[] {
  return namedTokensOf(text, header === "subject" ? SUBJECT : { kind: "header", header });
}

/** For filters that read the subject and the body as one text. */
export function tokensOfAnyText(text: string): NamedToken[] {
  return [...tokensOfWord(text), ...namedTokensOf(text, SUBJECT)];
}
