// How the user stands with the sender of a message, by the record.

import { domainOf, type Proof } from "./authentication";
import { isBorrowed, nameKeyOf } from "./names";
import { type Dealing, dealingsWith, mailFromDomain } from "./record";
import type { Sender } from "./sender";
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

/** An address that has gone by this many names is a service's. */
const NAMES_OF_SERVICE = 3;
/** A sender stays known with one junk message to so many good ones, since folders hold mistakes. */
const GOOD_TO_EACH_JUNK = 5;

export function standingOf(book: SenderBook, sender: Sender): Standing {
  const dealings = ownDealings(book, sender);
  const good = dealings.filter(({ kind }) => kind === "good" || kind === "vouched");
  const wrote = dealings.filter(({ kind }) => kind === "wrote");
  const friendly = [...good, ...wrote];
  // Junk with worse proof than this message has may have been a forgery of its sender.
  const junk = dealings.filter(
    ({ kind, proof }) => (kind === "junk" || kind === "junked") && RANK[proof] >= RANK[sender.proof],
  );

  const junked = junk.filter(({ kind }) => kind === "junked");
  if (latest(junked) > latest(friendly)) return friendly.length > 0 ? "fallen" : "junked";
  if (friendly.length === 0) return junk.length > 0 ? "sentJunk" : standingOfDomain(book, sender);
  const usual = good.length > 0 ? Math.min(...good.map(({ proof }) => RANK[proof])) : RANK.unknown;
  if (RANK[sender.proof] < usual) return "unusual";
  if (wrote.length > 0) return "writtenTo";
  if (total(good) < GOOD_TO_EACH_JUNK * total(junk)) return "mixed";
  return total(good) > 1 || good.some(({ kind }) => kind === "vouched") ? "known" : "metOnce";
}

const RANK: Record<Proof, number> = { failed: 0, unknown: 1, passed: 2 };

/** Behind a shared address, only the name tells one writer from another. */
function ownDealings(book: SenderBook, { address, name, isShared }: Sender): Dealing[] {
  const all = dealingsWith(book, address);
  if (!isShared && all.length < NAMES_OF_SERVICE) return all;
  const names = new Set(
    all.flatMap(({ kind, nameKey }) => (kind === "good" || kind === "vouched" ? nameKey : [])),
  );
  if (!isShared && names.size < NAMES_OF_SERVICE) return all;
  const own = nameKeyOf(name);
  return all.filter(({ kind, nameKey }) => nameKey === own && !(isShared && kind === "wrote"));
}

function standingOfDomain(book: SenderBook, { address, name, proof, isShared }: Sender): Standing {
  if (isShared) return "stranger";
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
