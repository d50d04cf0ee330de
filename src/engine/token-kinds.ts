/** Each kind has a phrase `token_KIND` in the locales, where `$1` is the text and `$2` the header's name. */
export type TokenKind = "word" | "subject" | "header" | "link" | "attachment" | "html" | "sign";

/** A token as a person can read it. For a sign, `text` is its name, with a phrase `sign_NAME`. */
export interface NamedToken {
  kind: TokenKind;
  text: string;
  header?: string;
}
