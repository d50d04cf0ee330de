// What the record knows of the one who wrote a message, and how far a carrier's word on that counts.

import type { MailFacts } from "../tokens/analysis";
import { domainOf, type Proof } from "./authentication";
import { belongsToHost, isOnBehalf, nameKeyOf } from "./names";
import { type Dealing, dealingsWith, isKnownList } from "./record";
import { type Sender, senderInFrom } from "./sender";
import type { SenderBook } from "./sender-book";
import { isFreeMail } from "./shared-domains";

export interface Acquaintance {
  sender: Sender;
  /** The sender's, except that it is no failure where a list broke it. */
  proof: Proof;
  /** With the address in From, whoever wrote. */
  all: Dealing[];
  /** With this writer. */
  own: Dealing[];
  /** The address in From usually arrives with better proof. */
  isUnusual: boolean;
  /**
   * Null where From is the writer. A carrier that is only `alleged` loses what speaks for its address, and gains
   * nothing. One that the server's check has `proven` may write under a person's name. Any sender can pass that
   * check, so only one that the user's history has made `trusted` is believed when it names the writer's address.
   */
  carrier: "alleged" | "proven" | "trusted" | null;
}

export const PROOF_RANK: Record<Proof, number> = { failed: 0, unknown: 1, passed: 2 };
/** An address that has gone by this many names, or had answers sent to this many people, is a service's. */
const NAMES_OF_SERVICE = 3;
const WRITERS_OF_SERVICE = 2;

export function acquaintanceOf(book: SenderBook, facts: MailFacts): Acquaintance | undefined {
  const sender = senderInFrom(facts);
  if (!sender) return undefined;
  const { address, name, isShared, writer } = sender;
  const all = dealingsWith(book, address);
  const good = all.filter(isGood);
  const isKnown = all.some(isFriendly);
  const { list } = facts;
  const isBrokenByList =
    sender.proof === "failed" && list !== null && (list.isConfirmed || isKnownList(book, list.domain));
  const proof = isBrokenByList ? "unknown" : sender.proof;
  const usual = good.reduce((least, each) => Math.min(least, PROOF_RANK[each.proof]), PROOF_RANK.passed);
  const isUnusual = isKnown && PROOF_RANK[proof] < (good.length > 0 ? usual : PROOF_RANK.unknown);
  const met = { sender, proof, all, isUnusual } as const;

  const isService =
    good.length > 0 &&
    (writer?.address
      ? new Set(all.map(({ who }) => who).filter((who) => who.includes("@"))).size >= WRITERS_OF_SERVICE
      : new Set(good.map(({ who }) => who)).size >= NAMES_OF_SERVICE);
  if (!isShared && !isService) return { ...met, own: all, carrier: null };

  const nameKey = nameKeyOf(name);
  const isOwn = ({ kind, who }: Dealing): boolean => {
    if (kind === "wrote") return !isShared && !writer?.address && who === nameKey;
    // A form has one name for all. But junk does not shake off its record by naming a writer.
    const goesByName = !writer?.address || isOnBehalf(name) || !isKnown;
    return who === writer?.address || (who === nameKey && goesByName);
  };
  const own = all.filter(isOwn);
  if (!isShared && !writer?.address && belongsToHost(name, address)) return { ...met, own, carrier: null };
  const isShown = facts.writer.carrier === "shown";
  if (!isKnown || isUnusual || (!isShown && isFreeMail(domainOf(address))))
    return { ...met, own, carrier: isShown && proof === "passed" ? "proven" : "alleged" };
  const written = writer?.address
    ? dealingsWith(book, writer.address).filter(({ kind }) => kind === "wrote")
    : [];
  return { ...met, own: [...own, ...written], carrier: "trusted" };
}

export function isGood({ kind }: Dealing): boolean {
  return kind === "good" || kind === "vouched";
}

export function isFriendly(dealing: Dealing): boolean {
  return isGood(dealing) || dealing.kind === "wrote";
}
