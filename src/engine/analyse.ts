import { ChaffError } from "./chaff-error";
import { type DocumentReader, readAttachedTexts } from "./mail/attached-text";
import type { Binary } from "./mail/binary";
import { returnedMessage } from "./mail/bounce";
import { canonicalMessage } from "./mail/canonical";
import { commandVerdictOf } from "./mail/command-verdict";
import { deliveryOf } from "./mail/delivery";
import { digestOf } from "./mail/digest";
import { factsOf } from "./mail/facts";
import { reportedMessage } from "./mail/filter-report";
import { decodeHeader, firstHeader } from "./mail/headers";
import { readHtml } from "./mail/html/page";
import { type Mail, readMail } from "./mail/mime";
import { organisationFactsOf } from "./organisations/facts";
import { withLinkSigns } from "./senders/deceit";
import { fold } from "./text/fold";
import type { AnalyseOptions, Analysis, MailFacts } from "./tokens/analysis";
import { addAttachments, digestAttachments } from "./tokens/attachment-tokens";
import { addBody } from "./tokens/body-tokens";
import { addHeaders, addRoute } from "./tokens/header-tokens";
import { qsfKeysOf } from "./tokens/qsf-keys";
import { addSender } from "./tokens/sender-tokens";
import { addShapes } from "./tokens/shape-tokens";
import { addSubject } from "./tokens/subject-tokens";
import { TokenSet } from "./tokens/token-set";
import { wordsAndMarksOf } from "./tokens/words";

/** Callers may cut a message to this length: nothing beyond it is read. */
export { MAX_MESSAGE_BYTES } from "./mail/canonical";

/** Reads a raw message, which may start with an mbox From line. Only an empty one makes it throw. Documents are read by `readDocument`. */
export async function analyse(
  raw: Uint8Array | Binary,
  options: AnalyseOptions,
  readDocument?: DocumentReader,
): Promise<Analysis> {
  if (raw.length === 0) throw new ChaffError("messageUnreadable");
  const message = canonicalMessage(raw);
  const identity = digestOf(message);
  const mail = readMail(message);
  const bounced = returnedMessage(mail);
  const returned = bounced === undefined ? undefined : readMail(bounced);
  const facts = factsOf(mail, message, returned);
  // Lists and rules go by the message as it came: a wrapped one's headers are anybody's word.
  const original = returned ? undefined : reportedMessage(mail);
  const shown = original === undefined ? mail : readMail(original);
  const shownFacts = original === undefined ? facts : factsOf(shown, original);
  const [attachments, attached] =
    shown.attachments.length > 0 || shown.descriptions.length > 0
      ? await Promise.all([digestAttachments(shown.attachments), readAttachedTexts(shown, readDocument)])
      : [[], []];

  // Nothing is awaited until the tokens are taken out: another message's set would end this one.
  const tokens = new TokenSet(
    foldedSetOf(options.ignoredWords),
    options.named || options.qsfKeys ? [] : undefined,
  );
  const route = returned ? addBounce(tokens, mail, returned) : addEnvelope(tokens, shown, shownFacts);
  const body = returned ? undefined : addBody(tokens, shown.texts, attached);
  if (body) facts.signs = withLinkSigns(facts.signs, facts.from[0] ?? "", body.sites);
  Object.assign(facts, organisationFactsOf(facts, body?.sites ?? new Set()));
  addAttachments(tokens, attachments);
  if (shown.tooComplex) tokens.addSign("tooComplex");

  const found = {
    tokens: tokens.toTokens(),
    route,
    ...(body?.attached && { attached: body.attached }),
    ...(commandVerdictOf(raw) && { hasCommandVerdict: true as const }),
    ...(options.named && { named: tokens.named }),
    ...(options.occurrences && { occurrences: tokens.occurrences() }),
    ...(options.qsfKeys && { qsfKeys: qsfKeysOf(tokens.named ?? []) }),
  };
  return { identity: await identity, facts, delivery: deliveryOf(mail.headers), ...found };
}

/** Returns where the route's tokens stand. */
function addEnvelope(tokens: TokenSet, mail: Mail, facts: MailFacts): Analysis["route"] {
  addSubject(tokens, facts.headers.subject);
  addSender(tokens, facts, mail.headers);
  addHeaders(tokens, mail);
  addShapes(tokens, mail.headers);
  const start = tokens.size;
  addRoute(tokens, mail);
  return { start, end: tokens.size };
}

/**
 * All bounces read alike, so one that returns forged junk would condemn those of the user's own mail. Only what
 * is returned counts, and the notice's links, since junk can pose as a bounce.
 */
function addBounce(tokens: TokenSet, notice: Mail, returned: Mail): Analysis["route"] {
  addSubject(tokens, decodeHeader(firstHeader(returned.headers, "subject"), returned.charset));
  const links = notice.texts.flatMap(({ html, text }) => (html ? readHtml(text).links : []));
  addBody(tokens, returned.texts, [{ text: "", links }]);
  return { start: 0, end: 0 };
}

/** The setting is the same for message after message, and may hold thousands of words. */
let lastFolded = { text: "", words: new Set<string>() };

function foldedSetOf(ignoredWords: readonly string[]): ReadonlySet<string> {
  const text = ignoredWords.join("\n");
  if (text !== lastFolded.text) lastFolded = { text, words: new Set(wordsAndMarksOf(fold(text))) };
  return lastFolded.words;
}
