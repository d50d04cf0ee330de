import { NO_BUCKET } from "./bucket";

/** Where a message lies, and where a model that had not learned it would put it. Either may be `NO_BUCKET`. */
export interface BucketOutcome {
  category: number;
  filedAs: number;
}

/** How well one bucket sorts mail that it was not trained on. */
export interface BucketSelfTest {
  id: number;
  /** Its messages, and those of them that would be filed there. */
  tested: number;
  filed: number;
  /** The other buckets that its mail would go to, the commonest first. */
  confusedWith: { id: number; count: number }[];
  /** Messages of the inbox that would be filed there. */
  fromInbox: number;
}

export function bucketSelfTests(outcomes: readonly BucketOutcome[]): BucketSelfTest[] {
  const ids = [...new Set(outcomes.map(({ category }) => category))].filter((id) => id !== NO_BUCKET);
  const inbox = tally(outcomes, NO_BUCKET);
  return ids
    .sort((a, b) => a - b)
    .map((id) => {
      const counts = tally(outcomes, id);
      return {
        id,
        tested: [...counts.values()].reduce((sum, count) => sum + count, 0),
        filed: counts.get(id) ?? 0,
        confusedWith: [...counts]
          .filter(([other]) => other !== id && other !== NO_BUCKET)
          .map(([other, count]) => ({ id: other, count }))
          .sort((a, b) => b.count - a.count),
        fromInbox: inbox.get(id) ?? 0,
      };
    });
}

/** How many of a category's messages would go where. */
function tally(outcomes: readonly BucketOutcome[], id: number): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { category, filedAs } of outcomes) {
    if (category === id) counts.set(filedAs, (counts.get(filedAs) ?? 0) + 1);
  }
  return counts;
}
