// What a list of messages shows, without reading one.
import { splitSubjectTags } from "../mail/subject-tags";
import { isOnBehalf } from "../senders/names";
import { isFreeMail } from "../senders/shared-domains";
import { fold } from "../text/fold";
import type { KindReason } from "./kind";
import { programBehind } from "./sending";
import { makesOffer, namesServiceUpdate, tellsOfOwnAffair } from "./sorting-words";
import {
  subjectAsksAction,
  subjectGivesAccess,
  subjectGivesCode,
  subjectInvites,
  subjectTellsOfPerson,
  tellsOfAnswer,
} from "./staying-words";

export interface Heading {
  /** In lower case. */
  address: string;
  name: string;
  subject: string;
}

export interface Glance {
  /** Where there is a reason, the message has no kind, whatever else it holds. */
  stays?: KindReason;
  /**
   * One sender's messages on one topic mostly have the same kind. That is good for an estimate only: a code may stand
   * in the text alone, so each message must be read before it is moved.
   */
  topic: "affair" | "service" | "offer" | "other";
}

const MAX_SUBJECT_LENGTH = 300;
/** The list of mail providers has it by mistake. */
const RESERVED_DOMAIN = "example.com";
const MAIL_SYSTEM = /^(?:mailer-daemon|postmaster)@/;
const ANSWER_PREFIX =
  /^(?:re|aw|antw|sv|rép|res|fwd?|wg|tr|rv|転送|automati\S+ (?:reply|antwort)|(?:réponse|respuesta) autom\S+|自動応答)(?:\[\d+\])? ?:/;
const RETURNED =
  /^(?:undeliver|returned mail|mail delivery|delivery status notif|unzustellbar|non remis|no se puede entregar|配信不能)/;
/** As in [#4821] or [WEB-17]. */
const TICKET_NUMBER = /\[[^\]]{0,40}#\s?\d+\]|\((?:Issue|PR|Discussion) #\d+\)$|[[(][A-Z]{2,10}-\d+[\])]/;

export function glanceAt(heading: Heading): Glance {
  const subject = foldedSubject(heading.subject);
  const stays = stayBySender(heading) ?? stayBySubject(heading.subject.slice(0, MAX_SUBJECT_LENGTH), subject);
  if (stays) return { stays, topic: "other" };
  if (makesOffer(subject)) return { topic: "offer" };
  if (tellsOfOwnAffair(subject)) return { topic: "affair" };
  return { topic: namesServiceUpdate(subject) ? "service" : "other" };
}

export function foldedSubject(subject: string): string {
  return fold(subject.slice(0, MAX_SUBJECT_LENGTH)).replace(/\s+/g, " ");
}

function stayBySender({ address, name }: Heading): KindReason | undefined {
  if (address === "") return "doubt";
  if (MAIL_SYSTEM.test(address)) return "bounce";
  const domain = address.slice(address.lastIndexOf("@") + 1);
  // A mail provider sends its own news from the domain of its users.
  const isPrivate = isFreeMail(domain) && domain !== RESERVED_DOMAIN && !programBehind(address);
  return isPrivate || isOnBehalf(name) ? "person" : undefined;
}

function stayBySubject(written: string, subject: string): KindReason | undefined {
  const untagged = subject.includes(":") ? splitSubjectTags(subject).rest : subject;
  if (RETURNED.test(subject)) return "bounce";
  if (ANSWER_PREFIX.test(untagged) || TICKET_NUMBER.test(written)) return "reply";
  if (subjectGivesCode(subject) || subjectGivesAccess(subject)) return "access";
  if (subjectAsksAction(subject)) return "action";
  if (subjectInvites(subject)) return "invitation";
  return subjectTellsOfPerson(subject) || tellsOfAnswer(subject) ? "person" : undefined;
}
