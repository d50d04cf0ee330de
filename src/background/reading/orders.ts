import type { Orders } from "../../engine/decision/orders";
import { patternsOf } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Store } from "../../store/store";
import { loadFolderMap } from "../folder-map";

/** Knows only those list entries that could match these messages. */
export async function ordersFor(store: Store, analyses: readonly Analysis[]): Promise<Orders> {
  const [{ ownAddresses }, isListed] = await Promise.all([
    loadFolderMap(store),
    store.lists.lookUp(analyses.flatMap(({ facts }) => patternsOf(facts))),
  ]);
  const addresses = analyses.flatMap(({ facts }) => facts.from.concat(facts.returnPath ?? []));
  const isLearned = await store.lists.lookUpLearned(
    [...new Set(addresses)].filter((each) => isListed("allow", each)),
  );
  const { settings, rules, lessons } = store;
  return { settings, rules, ownAddresses, isListed, isLearned, senders: lessons.senders };
}
