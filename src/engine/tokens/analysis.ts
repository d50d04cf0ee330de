import type { KindFinding } from "../kinds/kind";
import type { Delivery } from "../mail/delivery";
import type { Tokens } from "../model/model";
import type { DeceitSign } from "../senders/deceit";
import type { SenderFacts } from "../senders/sender-facts";
import type { Sending } from "../senders/sending";
import type { NamedToken } from "./token-kinds";

/** What lists, rules and the history need to know of a message. Addresses are lower-case. */
export interface MailFacts extends SenderFacts, Partial<OrganisationFacts> {
  /** Decoded header text, empty where the header is missing. */
  headers: { from: string; to: string; cc: string; subject: string; listId: string };
  /** What the sender says. */
  date: number | null;
  /** Its own Message-ID, those of the mail that it answers, and that of the message which a bounce returns. */
  messageId: string | null;
  references: readonly string[];
  returnedId: string | null;
  /** The List-Unsubscribe header. */
  unsubscribe: string;
  /** It is made up as newsletters and shops' mail are, be it wanted or not. */
  isMailing: boolean;
  /** What it is, if the user sent it. */
  sending: Sending;
  signs: readonly DeceitSign[];
  gtube: boolean;
}

/** What the table of organisations says of the sender. */
export interface OrganisationFacts {
  /** The well-known organisation that owns the confirmed sender's domain, and speaks in this message itself. */
  organisation: string | null;
  /** The sender is confirmed, at a suffix that not anyone can register. */
  hasRestrictedSuffix: boolean;
  /** The well-known organisation whose name the message wears, though it came from elsewhere. */
  posesAs: string | null;
  /** It poses with that organisation's own address, and failed the server's check. */
  isDisowned: boolean;
}

/** All that the rest of Chaff knows of a message. Plain data, so it can leave a worker. */
export interface Analysis extends FoundTokens, KindFinding {
  /** A digest of stable content, in hex: the same in every folder and account type. */
  identity: string;
  facts: MailFacts;
  delivery: Delivery;
  /** The command marked it as it was delivered. */
  hasCommandVerdict?: true;
  /** Of a bounce or a report that the user's own server did not write. The other tokens are the held message's. */
  notice?: FoundTokens & { facts: MailFacts };
}

export interface FoundTokens {
  tokens: Tokens;
  /** Where among `tokens` those of the route stand: the servers that the message passed. */
  route: { start: number; end: number };
  /** Where those stand that only the text of its attachments gave, if any. */
  attached?: { start: number; end: number };
  /** The text behind `tokens`, in the same order, if `named` was asked for. */
  named?: NamedToken[];
  /** How often each of `tokens` was found, if `occurrences` was asked for. */
  occurrences?: number[];
  /** The message's words as qsf hashes them, if `qsfKeys` was asked for. */
  qsfKeys?: Tokens;
}

export interface AnalyseOptions {
  ignoredWords: readonly string[];
  named?: boolean;
  occurrences?: boolean;
  qsfKeys?: boolean;
}
