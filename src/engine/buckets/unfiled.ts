// An inbox also holds mail that belongs in a bucket and has not been filed yet. It must not count against it.
import type { TrainingItem } from "./training-items";

/**
 * Unfiled mail scores like the bucket's own, so half of it leads by more than the bucket's median, where hardly
 * any other mail gets. Twice that many are taken to be unfiled, those with the highest leads.
 */
export function unfiledAmong(items: readonly TrainingItem[], bucketIds: readonly number[]): TrainingItem[] {
  return bucketIds.flatMap((id) => {
    const leadOf = ({ ranking }: TrainingItem): number =>
      ranking?.likeliest === id ? (ranking.lead ?? Number.MIN_SAFE_INTEGER) : Number.MIN_SAFE_INTEGER;
    const highestFirst = (a: TrainingItem, b: TrainingItem): number => leadOf(b) - leadOf(a);
    const alike = items.filter(({ ranking }) => ranking?.likeliest === id).sort(highestFirst);
    const own = alike.filter(({ category }) => category === id);
    const median = own[Math.floor(own.length / 2)];
    if (!median) return [];
    const lowest = Math.min(0, leadOf(own.at(-1) ?? median));
    const suspects = alike.filter((each) => each.isPresumed && leadOf(each) >= lowest);
    return suspects.slice(0, 2 * suspects.filter((each) => leadOf(each) >= leadOf(median)).length);
  });
}
