import { ChaffError } from "./chaff-error";
import { findKind } from "./kinds/find-kind";
import { findingFor } from "./kinds/kind";
import { type DocumentReader, readAttachedTexts } from "./mail/attached-text";
import { type Binary, toBinary } from "./mail/binary";
import { bounceIn, signsOfNotice } from "./mail/bounce";
import { canonicalMessage, MAX_MESSAGE_BYTES } from "./mail/canonical";
import { commandVerdictOf } from "./mail/command-verdict";
import { deliveryOf } from "./mail/delivery";
import { digestOf } from "./mail/digest";
import { factsOf } from "./mail/facts";
import { reportIn } from "./mail/filter-report";
import { decodeHeader, firstHeader } from "./mail/headers";
import { type Mail, readMail } from "./mail/mime";
import { organisationFactsOf } from "./organisations/facts";
import { withLinkSigns } from "./senders/deceit";
import { isMadeByOwnServer } from "./senders/door";
import { fold } from "./text/fold";
import type { AnalyseOptions, Analysis, FoundTokens, MailFacts } from "./tokens/analysis";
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
export { MAX_MESSAGE_BYTES };

/** Reads a raw message, which may start with an mbox From line. Only an empty one makes it throw. */
export async function analyse(
  raw: Uint8Array | Binary,
  options: AnalyseOptions,
  readDocument?: DocumentReader,
): Promise<Analysis> {
  if (raw.length === 0) throw new ChaffError("messageUnreadable");
  const stored = typeof raw === "string" ? raw : toBinary(raw.subarray(0, MAX_MESSAGE_BYTES));
  const message = canonicalMessage(stored);
  const identity = digestOf(message);
  const mail = readMail(message);
  const bounce = bounceIn(mail);
  const wrapped = bounce ?? reportIn(mail);
  const held = wrapped ? readMail(wrapped.raw) : mail;
  // Lists and rules go by the message as it came: a wrapped one's headers are anybody's word.
  const facts = factsOf(mail, message, bounce && held);
  const heldFacts = bounce ? undefined : wrapped ? factsOf(held, wrapped.raw) : facts;
  const { found, sites, text } = await tokenise(held, heldFacts, options, readDocument);
  const analysis: Analysis = {
    identity: await identity,
    facts: bounce ? facts : withLinkFacts(facts, sites),
    delivery: deliveryOf(mail.headers),
    ...(commandVerdictOf(stored) && { hasCommandVerdict: true as const }),
    ...(wrapped ? findingFor(bounce ? "bounce" : "doubt") : findKind(mail, facts, text)),
    ...found,
  };
  if (wrapped && !isMadeByOwnServer(message)) {
    const asOrdinaryMail = { ...factsOf(mail, message), returnedId: facts.returnedId };
    if (bounce) asOrdinaryMail.signs = signsOfNotice(asOrdinaryMail);
    const notice = await tokenise(wrapped.notice, asOrdinaryMail, options, readDocument);
    analysis.notice = { ...notice.found, facts: withLinkFacts(asOrdinaryMail, notice.sites) };
  }
  return analysis;
}

function withLinkFacts(facts: MailFacts, sites: Set<string>): MailFacts {
  facts.signs = withLinkSigns(facts.signs, facts.from[0] ?? "", sites);
  return Object.assign(facts, organisationFactsOf(facts, sites));
}

/**
 * Also returns its text and the sites that it links to. What a bounce returns has no `facts`: its headers are the
 * user's own or pose as them, so only its subject counts.
 */
async function tokenise(
  mail: Mail,
  facts: MailFacts | undefined,
  options: AnalyseOptions,
  readDocument: DocumentReader | undefined,
): Promise<{ found: FoundTokens; sites: Set<string>; text: string }> {
  const [attachments, attached] =
    mail.attachments.length > 0 || mail.descriptions.length > 0
      ? await Promise.all([digestAttachments(mail.attachments), readAttachedTexts(mail, readDocument)])
      : [[], []];

  // Nothing is awaited until the tokens are taken out: another message's set would end this one.
  const tokens = new TokenSet(
    foldedSetOf(options.ignoredWords),
    options.named || options.qsfKeys ? [] : undefined,
  );
  addSubject(
    tokens,
    facts?.headers.subject ?? decodeHeader(firstHeader(mail.headers, "subject"), mail.charset),
  );
  const route = facts ? addEnvelope(tokens, mail, facts) : { start: 0, end: 0 };
  const body = addBody(
    tokens,
    mail.texts,
    attached,
    !facts || attachments.some(({ encrypted }) => encrypted),
  );
  addAttachments(tokens, attachments);
  if (mail.tooComplex) tokens.addSign("tooComplex");

  const found = {
    tokens: tokens.toTokens(),
    route,
    ...(body.attached && { attached: body.attached }),
    ...(options.named && { named: tokens.named }),
    ...(options.occurrences && { occurrences: tokens.occurrences() }),
    ...(options.qsfKeys && { qsfKeys: qsfKeysOf(tokens.named ?? []) }),
  };
  return { found, sites: body.sites, text: body.text };
}

/** Returns where the route's tokens stand. */
function addEnvelope(tokens: TokenSet, mail: Mail, facts: MailFacts): Analysis["route"] {
  addSender(tokens, facts, mail.headers);
  addHeaders(tokens, mail);
  addShapes(tokens, mail.headers);
  const start = tokens.size;
  addRoute(tokens, mail);
  return { start, end: tokens.size };
}

/** The setting is the same for message after message, and may hold thousands of words. */
let lastFolded = { text: "", words: new Set<string>() };

function foldedSetOf(ignoredWords: readonly string[]): ReadonlySet<string> {
  const text = ignoredWords.join("\n");
  if (text !== lastFolded.text) lastFolded = { text, words: new Set(wordsAndMarksOf(fold(text))) };
  return lastFolded.words;
}
