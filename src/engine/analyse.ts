import type { AnalyseOptions, Analysis } from "./analysis";
import { ChaffError } from "./chaff-error";
import type { Binary } from "./mail/binary";
import { canonicalMessage } from "./mail/canonical";
import { digestOf } from "./mail/digest";
import { factsOf } from "./mail/facts";
import { readMail } from "./mail/mime";
import { qsfKeysOf } from "./qsf-keys";
import { addAttachments } from "./tokens/attachment-tokens";
import { addBody } from "./tokens/body-tokens";
import { addHeaders } from "./tokens/header-tokens";
import { addSender } from "./tokens/sender-tokens";
import { addShapes } from "./tokens/shape-tokens";
import { firstWords } from "./tokens/text-tokens";
import { CountingSet, TokenSet } from "./tokens/token-set";
import { fold, wordsAndMarksOf } from "./words";

/** Callers may cut a message to this length: nothing beyond it is read. */
export { MAX_MESSAGE_BYTES } from "./mail/canonical";

const MAX_SUBJECT_WORDS = 40;

/** Reads a raw message, which may start with an mbox From line. Only an empty one makes it throw. */
export async function analyse(raw: Uint8Array | Binary, options: AnalyseOptions): Promise<Analysis> {
  if (raw.length === 0) throw new ChaffError("messageUnreadable");
  const message = canonicalMessage(raw);
  const identity = digestOf(message);
  const mail = readMail(message);
  const facts = factsOf(mail, message);
  const { subject } = facts.headers;

  const counting = options.occurrences ? new CountingSet() : undefined;
  const tokens = new TokenSet(
    foldedSetOf(options.ignoredWords),
    options.named || options.qsfKeys ? [] : undefined,
    counting,
  );
  const subjectWords = firstWords(tokens, subject, MAX_SUBJECT_WORDS);
  tokens.addWords({ kind: "subject" }, subjectWords);
  // What the body of one message says, the subject of the next may.
  tokens.addWords({ kind: "word" }, subjectWords);
  if (/\p{Lu}{4}/u.test(subject) && !/\p{Ll}/u.test(subject)) tokens.addSign("subjectInCapitals");
  addSender(tokens, facts, mail.headers);
  addHeaders(tokens, mail);
  addShapes(tokens, mail.headers);
  addBody(tokens, mail.texts);
  if (mail.attachments.length > 0) await addAttachments(tokens, mail.attachments);
  if (mail.tooComplex) tokens.addSign("tooComplex");

  return {
    identity: await identity,
    facts,
    tokens: tokens.toTokens(),
    ...(options.named && { named: tokens.named }),
    ...(counting && { occurrences: [...counting.counts.values()] }),
    ...(options.qsfKeys && { qsfKeys: qsfKeysOf(tokens.named ?? []) }),
  };
}

/** The setting is the same for message after message, and may hold thousands of words. */
let lastFolded = { text: "", words: new Set<string>() };

function foldedSetOf(ignoredWords: readonly string[]): ReadonlySet<string> {
  const text = ignoredWords.join("\n");
  if (text !== lastFolded.text) lastFolded = { text, words: new Set(wordsAndMarksOf(fold(text))) };
  return lastFolded.words;
}
