// Of two words on one thing, the later wins. Which database holds which makes no difference.
import type { SaidTimes, Topic } from "./said-times";

export interface Side<Item> {
  items: readonly Item[];
  said: SaidTimes;
}

interface Subject<Item> {
  topicOf(item: Item): Topic;
  /** The time that an item carries itself. */
  timeOf?(item: Item): number;
  /** Between two of one time, the higher rank wins. */
  ranksOf(item: Item): Ranks;
}

type Ranks = readonly (number | string)[];

/** The items that stand, those of the first side first. */
export function laterWords<Item>(
  sides: readonly [Side<Item>, Side<Item>],
  { topicOf, timeOf, ranksOf }: Subject<NoInfer<Item>>,
): Item[] {
  const byKey = ({ items }: Side<Item>) => new Map(items.map((item) => [topicOf(item).key, item]));
  const [own, others] = [byKey(sides[0]), byKey(sides[1])];
  return [...new Map([...own, ...others])].flatMap(([key, either]) => {
    const [one, other] = [own.get(key), others.get(key)];
    const saidAt = (item: Item | undefined, { said }: Side<Item>): number =>
      Math.max(said.timeOf(topicOf(either)), (item && timeOf?.(item)) ?? 0);
    const lead = saidAt(one, sides[0]) - saidAt(other, sides[1]);
    if (lead !== 0) return (lead > 0 ? one : other) ?? [];
    // An item that was only dropped to save room has left its time behind, and is no removal.
    return one && other ? higher(one, other, ranksOf) : either;
  });
}

/** The first, unless the second has the higher rank at the first place where they differ. */
export function higher<Item>(one: Item, other: Item, ranksOf: (item: Item) => Ranks): Item {
  const [ranks, otherRanks] = [ranksOf(one), ranksOf(other)];
  const place = ranks.findIndex((rank, index) => rank !== otherRanks[index]);
  return (otherRanks[place] ?? 0) > (ranks[place] ?? 0) ? other : one;
}
