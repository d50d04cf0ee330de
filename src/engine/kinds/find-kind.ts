import type { Mail } from "../mail/mime";
import type { MailFacts } from "../tokens/analysis";
import { foldedSubject, glanceAt } from "./glance";
import { findingFor, type KindFinding, type KindReason } from "./kind";
import {
  headerNames,
  isOwnMailbox,
  looksAutomatic,
  programBehind,
  saysItIsAutomatic,
  saysItIsForMany,
  stayBySending,
  wentToList,
} from "./sending";
import {
  makesOffer,
  namesAffair,
  namesIssuer,
  namesPeriodical,
  offersToUnsubscribe,
  tellsOfOwnAffair,
} from "./sorting-words";
import {
  noteGivesAccess,
  speaksAsOnePerson,
  tellsOfAnswer,
  textAsksAction,
  textGivesAccess,
  textGivesCode,
} from "./staying-words";

/** Mail that needs the user says so at once. Further down, all mail has advice on passwords. */
const OPENING_LENGTH = 600;
/** Codes and alerts are shorter, even with their small print. */
const ARTICLE_LENGTH = 1500;
const FOOTER_LENGTH = 1500;
/** So much is searched for the opening, since links and padding are left out. */
const MAX_PADDED_LENGTH = 10_000;
const LINK_OR_PADDING = /https?:\/\/\S+|[\s\p{Default_Ignorable_Code_Point}]{2,}|[^\S ]/gu;

/** `text` is what the message shows. Whatever speaks for the inbox goes first. */
export function findKind(mail: Mail, facts: MailFacts, text: string): KindFinding {
  return findingFor(reasonFor(mail, facts, text));
}

function reasonFor(mail: Mail, { from, name, headers: { subject } }: MailFacts, text: string): KindReason {
  const names = headerNames(mail.headers);
  const bySending = stayBySending(mail, names);
  if (bySending) return bySending;
  const [address = ""] = from;
  const program = programBehind(address);
  const isBulk = wentToList(mail.headers);
  const isAutomatic = isBulk || program !== undefined || saysItIsAutomatic(mail.headers);
  if (!isAutomatic && isOwnMailbox(address, name)) return "person";
  if (!isAutomatic && !looksAutomatic(mail, names) && !namesIssuer(foldedSubject(subject))) return "doubt";

  const { stays, topic } = glanceAt({ address, name, subject });
  if (stays) return stays;
  const opening = openingOf(text, OPENING_LENGTH);
  if (textGivesCode(opening) || textGivesAccess(opening)) return "access";
  if (textAsksAction(opening)) return "action";
  if (tellsOfAnswer(opening)) return "person";
  // The author of a newsletter may say "I" too, but not of the reader's order.
  if ((!isAutomatic || topic === "affair") && speaksAsOnePerson(opening)) return "person";

  if (topic === "affair") return "transaction";
  if (topic === "service") return "service";
  const sells = topic === "offer" || program === "publisher";
  if (!sells && program === "tracker") return "transaction";
  const hasFooter = (): boolean => offersToUnsubscribe(text.slice(-FOOTER_LENGTH).toLowerCase());
  if (!isBulk) {
    const isAffair = namesAffair(foldedSubject(subject)) || (isAutomatic && tellsOfOwnAffair(opening));
    return isAffair && !sells ? "transaction" : hasFooter() ? "footer" : "doubt";
  }
  if (sells) return "bulk";
  if (opening.length < OPENING_LENGTH && noteGivesAccess(opening)) return "access";
  // Some services put List-Unsubscribe on all that they send, so one more sign is needed.
  const isForMany =
    saysItIsForMany(mail.headers) ||
    hasFooter() ||
    makesOffer(opening) ||
    namesPeriodical(foldedSubject(`${name} ${subject}`)) ||
    openingOf(text, ARTICLE_LENGTH).length === ARTICLE_LENGTH;
  if (!isForMany) return "doubt";
  return program === "notifier" ? "service" : "bulk";
}

function openingOf(text: string, length: number): string {
  for (let padded = length * 1.5; ; padded *= 2) {
    const opening = text.slice(0, padded).replace(LINK_OR_PADDING, " ");
    if (opening.length >= length || padded >= Math.min(text.length, MAX_PADDED_LENGTH))
      return opening.toLowerCase().slice(0, length);
  }
}
