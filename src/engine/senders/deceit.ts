// Signs that a sender is not who they claim to be. Being a stranger is none.

import { parse } from "tldts";
import { hostOfAddress } from "../mail/addresses";
import { NON_ASCII } from "../mail/binary";
import { remembering } from "../mail/remembering";
import { foldNotingDisguise, INVISIBLE_IN_WORD, isReversed, STYLED_LETTERS } from "../text/fold";
import { type Authentication, domainOf, isSameOrganisation } from "./authentication";
import { isBorrowed, isNameAsMailbox } from "./names";
import { isSharedDomain } from "./shared-domains";

export const DECEIT_SIGNS = [
  "borrowedName",
  "throwAwaySuffix",
  "closedLinks",
  "disguisedLetters",
  "replyToNothing",
  "ownDomain",
  "failedProof",
] as const;
export type DeceitSign = (typeof DECEIT_SIGNS)[number];

export interface Claims {
  address: string;
  name: string;
  subject: string;
  authentication: Authentication;
  /** The address that the message was delivered to, as far as its headers tell. */
  recipient: string | undefined;
  answersMail: boolean;
  isListMail: boolean;
  /** A confirmed carrier sends it under its writer's name, which need not fit the address. */
  isCarried: boolean;
  /** It offers a way to unsubscribe, or is HTML alone. What a person writes is neither. */
  isBulk: boolean;
}

/** The generic suffixes that are older than the market in new ones. A country's has two letters. */
const ESTABLISHED_SUFFIX = /^(?:com|org|net|edu|gov|mil|int|[a-z]{2}|xn--.*)$/;
const REPLY_PREFIX = /^(?:re|aw|sv|antw|odp)\s*:/i;
/** A capital I or a zero among small letters. Words such as LinkedIn and McIntosh have a second part. */
const LETTER_FOR_LETTER =
  /[a-z]I(?![dnt]|ce|ma?g|s[A-Z])[a-z]|\b[A-Z]I[aeiouy][a-z]|\b[A-Z][a-z]*0[a-z]{2,}\b/;
/** A zero among capitals. In a subject, that is how a booking code looks. */
const ZERO_FOR_LETTER = /\b[A-Z]+0[A-Z]{2,}0?\b/;
/** Their keyboards write Latin letters at full width. */
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const FULL_WIDTH = /[Ａ-Ｚａ-ｚ]/g;

export function deceitSignsOf(claims: Claims): DeceitSign[] {
  const { address, name, subject, authentication, recipient, answersMail, isListMail } = claims;
  const isUnconfirmed = authentication.wasChecked && authentication.sender !== "passed";
  const found: Partial<Record<DeceitSign, boolean>> = {
    borrowedName:
      !claims.isCarried && (isBorrowed(name, address) || (claims.isBulk && isNameAsMailbox(name, address))),
    disguisedLetters: ZERO_FOR_LETTER.test(name) || isDisguised(name) || isDisguised(subject.slice(0, 500)),
    throwAwaySuffix: hasThrowAwaySuffix(hostOfAddress(address)),
    replyToNothing: !answersMail && REPLY_PREFIX.test(subject),
    // A list passes its members' mail on, which breaks their proof.
    ownDomain: isUnconfirmed && !isListMail && recipient !== undefined && isOwn(address, recipient),
    failedProof: authentication.sender === "failed" && !isListMail,
  };
  return DECEIT_SIGNS.filter((sign) => found[sign]);
}

/** Honest mail that a service sends under a firm's name leads somewhere else too, such as to that firm. */
export function withLinkSigns(
  signs: readonly DeceitSign[],
  address: string,
  linkedDomains: ReadonlySet<string>,
): readonly DeceitSign[] {
  const isClosed =
    signs.includes("borrowedName") && linkedDomains.size === 1 && linkedDomains.has(domainOf(address));
  return isClosed ? [...signs, "closedLinks"] : signs;
}

function isDisguised(text: string): boolean {
  if (LETTER_FOR_LETTER.test(text)) return true;
  if (!NON_ASCII.test(text)) return false;
  return (
    STYLED_LETTERS.test(EAST_ASIAN.test(text) ? text.replace(FULL_WIDTH, "") : text) ||
    INVISIBLE_IN_WORD.test(text) ||
    isReversed(text) ||
    foldNotingDisguise(text).wasDisguised
  );
}

const hasThrowAwaySuffix = remembering(
  (host): boolean =>
    !ESTABLISHED_SUFFIX.test(host.slice(host.lastIndexOf(".") + 1)) && parse(host).isIcann === true,
);

function isOwn(address: string, recipient: string): boolean {
  return (
    address === recipient || (isSameOrganisation(address, recipient) && !isSharedDomain(domainOf(address)))
  );
}
