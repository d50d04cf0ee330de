/** The order is part of every stored hash: add to the end. */
export const TOKEN_KINDS = [
  "word",
  "subject",
  "header",
  "link",
  "attachment",
  "html",
  "sign",
  "opening",
  "shape",
  "tag",
] as const;

/** Each kind has a phrase `token_KIND` in the locales, where `$1` is the text and `$2` the header's name. */
export type TokenKind = (typeof TOKEN_KINDS)[number];

/**
 * A token as a person can read it. `text` is a folded word or two adjacent ones, except:
 * - `header`: empty for the mere presence of the header, whose lower-case name is `header`;
 * - `link`: also a host or a registered domain;
 * - `attachment`: a media type, an extension with its dot, or `#` and a digest of the content;
 * - `html`: a tag, or a tag and an attribute;
 * - `sign`: one of `SIGNS`;
 * - `shape`: how the value of `header` is laid out, with letters and digits masked.
 *
 * An `opening` token is a word or pair among the first few of the text. A `tag` token is a word in brackets
 * before the subject, such as a list's name, and only buckets use it.
 */
export interface NamedToken {
  kind: TokenKind;
  text: string;
  header?: string;
}

/** Traits of a message whose worth is learned like any word's. Each has a phrase `sign_NAME`. */
export const SIGNS = [
  // Attachments
  "programAttached",
  "archiveAttached",
  "macroDocumentAttached",
  "webPageAttached",
  "doubleExtension",
  "oneImage",
  "severalImages",
  // Words
  "consonantRun",
  "vowelRun",
  "badFirstCharacter",
  "manyHyphens",
  "longWord",
  "mixedScriptWord",
  "styledLetters",
  "invisibleCharacters",
  "disguisedLetters",
  "reversedText",
  "subjectInCapitals",
  // Senders
  "fromConsonantRun",
  "fromVowelRun",
  "returnPathConsonantRun",
  "returnPathVowelRun",
  "addressInName",
  "ambiguousSender",
  "replyToElsewhere",
  // HTML
  "commentInWord",
  "externalImage",
  "fontTag",
  "hiddenText",
  // Links, and the names of hosts in links and senders
  "ipAddressLink",
  "integerLink",
  "escapedLink",
  "userInLink",
  "misleadingLink",
  "punycodeName",
  "mixedScriptName",
  // The message as a whole
  "noText",
  "encrypted",
  "tooComplex",
] as const;

export type Sign = (typeof SIGNS)[number];
