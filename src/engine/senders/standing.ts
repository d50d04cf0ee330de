// How the user stands with the sender of a message, by the record.

import { type Acquaintance, isFriendly, isGood, PROOF_RANK } from "./acquaintance";
import { domainOf } from "./authentication";
import { isBorrowed } from "./names";
import { type Dealing, mailFromDomain } from "./record";
import type { SenderBook } from "./sender-book";

export type Standing =
  /** The user wrote to this address, or has had good mail from it, and this message arrives as usual. */
  | "writtenTo"
  | "known"
  /** One good message, which nobody has vouched for. */
  | "metOnce"
  /** A new address in a domain that has sent only good mail. */
  | "knownDomain"
  /** A known sender whose mail does not arrive as usual. */
  | "unusual"
  | "mixed"
  | "stranger"
  | "junkDomain"
  | "sentJunk"
  /** The user's last word on this sender was junk. `fallen` has had good mail from them before. */
  | "junked"
  | "fallen";

/** A sender stays known with one junk message to so many good ones, since folders hold mistakes. */
const GOOD_TO_EACH_JUNK = 5;

export function standingOf(book: SenderBook, acquaintance: Acquaintance): Standing {
  const { sender, all, own, isUnusual, carrier } = acquaintance;
  const good = own.filter(isGood);
  const friendly = own.filter(isFriendly);
  // Junk with worse proof than this message has may have been a forgery of its sender.
  const isJunk = (each: Dealing): boolean =>
    !isFriendly(each) && PROOF_RANK[each.proof] >= PROOF_RANK[sender.proof];
  const junk = own.filter(isJunk);

  const junked = junk.filter(({ kind }) => kind === "junked");
  if (latest(junked) > latest(friendly)) return friendly.length > 0 ? "fallen" : "junked";
  if (isUnusual) return "unusual";
  if (friendly.length === 0) {
    // One message condemns nobody but its writer.
    const carriesOnlyJunk = carrier !== null && !all.some(isFriendly) && total(all.filter(isJunk)) > 1;
    return junk.length > 0 || carriesOnlyJunk ? "sentJunk" : standingOfDomain(book, acquaintance);
  }
  if (friendly.length > good.length) return "writtenTo";
  if (total(good) < GOOD_TO_EACH_JUNK * total(junk)) return "mixed";
  return total(good) > 1 || good.some(({ kind }) => kind === "vouched") ? "known" : "metOnce";
}

function standingOfDomain(book: SenderBook, { sender, carrier }: Acquaintance): Standing {
  const { address, name, proof } = sender;
  if (carrier !== null) return "stranger";
  const { good, junk } = mailFromDomain(book, domainOf(address));
  // One message may have come from another customer of a service that Chaff does not know for one.
  if (junk > 1 && good === 0) return "junkDomain";
  const speaksForSender = proof === "passed" && !isBorrowed(name, address);
  return good > 0 && junk === 0 && speaksForSender ? "knownDomain" : "stranger";
}

function latest(dealings: readonly Dealing[]): number {
  return dealings.reduce((most, { time }) => Math.max(most, time), Number.NEGATIVE_INFINITY);
}

function total(dealings: readonly Dealing[]): number {
  return dealings.reduce((sum, { count }) => sum + count, 0);
}
