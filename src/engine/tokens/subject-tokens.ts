import { splitSubjectTags, VERDICT_WORD } from "../mail/subject-tags";
import { fold } from "../text/fold";
import { firstWords, readableText } from "./text-tokens";
import type { TokenSet } from "./token-set";
import { runOfWords } from "./word-run";

const MAX_SUBJECT_WORDS = 40;

export function addSubject(tokens: TokenSet, subject: string): void {
  const { tags, rest } = splitSubjectTags(readableText(tokens, subject));
  const words = firstWords(tokens, rest, MAX_SUBJECT_WORDS);
  tokens.addWords({ kind: "subject" }, words);
  // What the body of one message says, the subject of the next may.
  tokens.addWords({ kind: "word" }, words);
  if (/\p{Lu}{4}/u.test(rest) && !/\p{Ll}/u.test(rest)) tokens.addSign("subjectInCapitals");
  for (const tag of tags) {
    if (tag.startsWith("[") && !VERDICT_WORD.test(tag))
      tokens.addWords({ kind: "tag" }, runOfWords(fold(tag)));
  }
}
