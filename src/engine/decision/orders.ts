// The user's standing orders, and the test line. They give a verdict whatever a message's words are.
import type { Settings } from "../data/settings";
import type { ListName } from "../senders/list-entry";
import type { SenderBook } from "../senders/sender-book";
import { type IsLearned, type IsListed, listMatches } from "../senders/sender-lists";
import type { MailFacts } from "../tokens/analysis";
import { firstMatchingRule, type Rule } from "./rules";
import type { Label } from "./verdict";

export interface Orders {
  settings: Pick<Settings, "trapAddresses">;
  rules: readonly Rule[];
  ownAddresses: ReadonlySet<string>;
  isListed: IsListed;
  isLearned?: IsLearned;
  /** The record of senders, which knows the carriers. */
  senders?: SenderBook;
}

export type OrderReason =
  | { kind: "gtube" }
  | { kind: "trap"; address: string }
  | { kind: "list"; list: ListName; pattern: string }
  | { kind: "rule"; rule: Rule };

export function listMatchesOf(facts: MailFacts, orders: Orders): ReturnType<typeof listMatches> {
  return listMatches(facts, orders.isListed, orders.ownAddresses, orders.isLearned, orders.senders);
}

export function orderFor(
  facts: MailFacts,
  orders: Orders,
  matches = listMatchesOf(facts, orders),
): [Label, OrderReason] | null {
  if (facts.gtube) return ["junk", { kind: "gtube" }];
  // An address may have become an account's own since it was entered.
  const trap = facts.recipients.find(
    (address) => orders.settings.trapAddresses.includes(address) && !orders.ownAddresses.has(address),
  );
  if (trap) return ["junk", { kind: "trap", address: trap }];

  const match = matches.find(({ forged }) => !forged);
  if (match) {
    const { list, pattern } = match;
    return [list === "deny" ? "junk" : "good", { kind: "list", list, pattern }];
  }
  const rule = firstMatchingRule(orders.rules, facts);
  return rule ? [rule.target === "junk" ? "junk" : "good", { kind: "rule", rule }] : null;
}

/** The deny-list or a rule has junked it. The user does not want such mail, but it need not be like junk. */
export function wasBlocked({ verdict, reason }: { verdict: string; reason: { kind: string } }): boolean {
  return verdict === "junk" && (reason.kind === "list" || reason.kind === "rule");
}

export function isBlocked(facts: MailFacts, orders: Orders): boolean {
  const order = orderFor(facts, orders);
  return order !== null && wasBlocked({ verdict: order[0], reason: order[1] });
}
