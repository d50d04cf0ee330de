import { ChaffError } from "./chaff-error";
import type { Binary } from "./mail/binary";
import { canonicalMessage } from "./mail/canonical";
import { digestOf } from "./mail/digest";
import { factsOf } from "./mail/facts";
import { reportedMessage } from "./mail/filter-report";
import { readMail } from "./mail/mime";
import type { AnalyseOptions, Analysis } from "./tokens/analysis";
import { addAttachments, digestAttachments } from "./tokens/attachment-tokens";
import { addBody } from "./tokens/body-tokens";
import { addHeaders, addRoute } from "./tokens/header-tokens";
import { qsfKeysOf } from "./tokens/qsf-keys";
import { addSender } from "./tokens/sender-tokens";
import { addShapes } from "./tokens/shape-tokens";
import { addSubject } from "./tokens/subject-tokens";
import { TokenSet } from "./tokens/token-set";
import { fold, wordsAndMarksOf } from "./tokens/words";

/** Callers may cut a message to this length: nothing beyond it is read. */
export { MAX_MESSAGE_BYTES } from "./mail/canonical";

/** Reads a raw message, which may start with an mbox From line. Only an empty one makes it throw. */
export async function analyse(raw: Uint8Array | Binary, options: AnalyseOptions): Promise<Analysis> {
  if (raw.length === 0) throw new ChaffError("messageUnreadable");
  const message = canonicalMessage(raw);
  const identity = digestOf(message);
  const mail = readMail(message);
  const facts = factsOf(mail, message);
  // Lists and rules go by the message as it came: a wrapped one's headers are anybody's word.
  const original = reportedMessage(mail);
  const shown = original === undefined ? mail : readMail(original);
  const shownFacts = original === undefined ? facts : factsOf(shown, original);
  const attachments = shown.attachments.length > 0 ? await digestAttachments(shown.attachments) : [];

  // Nothing is awaited until the tokens are taken out: another message's set would end this one.
  const tokens = new TokenSet(
    foldedSetOf(options.ignoredWords),
    options.named || options.qsfKeys ? [] : undefined,
  );
  addSubject(tokens, shownFacts.headers.subject);
  addSender(tokens, shownFacts, shown.headers);
  addHeaders(tokens, shown);
  addShapes(tokens, shown.headers);
  const start = tokens.size;
  addRoute(tokens, shown);
  const route = { start, end: tokens.size };
  addBody(tokens, shown.texts);
  addAttachments(tokens, attachments);
  if (shown.tooComplex) tokens.addSign("tooComplex");

  const found = {
    tokens: tokens.toTokens(),
    route,
    ...(options.named && { named: tokens.named }),
    ...(options.occurrences && { occurrences: tokens.occurrences() }),
    ...(options.qsfKeys && { qsfKeys: qsfKeysOf(tokens.named ?? []) }),
  };
  return { identity: await identity, facts, ...found };
}

/** The setting is the same for message after message, and may hold thousands of words. */
let lastFolded = { text: "", words: new Set<string>() };

function foldedSetOf(ignoredWords: readonly string[]): ReadonlySet<string> {
  const text = ignoredWords.join("\n");
  if (text !== lastFolded.text) lastFolded = { text, words: new Set(wordsAndMarksOf(fold(text))) };
  return lastFolded.words;
}
