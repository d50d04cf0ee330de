import type { Orders } from "../engine/decision/orders";
import { listsOf, ownAddressesIn } from "./database/lookup";
import { learnedKey, type Summary } from "./database/summary";

/** The lists are those of all the databases. */
export function ordersIn(own: Summary, shared: readonly Summary[]): Orders {
  return {
    settings: own.settings,
    rules: own.rules,
    ownAddresses: ownAddressesIn(own),
    senders: own.senders,
    isListed: listsOf([own, ...shared]),
    isLearned: (pattern) => [own, ...shared].some(({ hasKey }) => hasKey(learnedKey(pattern))),
  };
}
