import { type BucketMessage, Sorter } from "./buckets";

const TESTED = 30;

/**
 * Makes buckets of each list in turn, or of each list and the next, from their first messages. Gives the
 * percentage filed of those lists' next messages (rightly), of the other lists' and of mail from no list.
 */
export function fewExampleFigures(
  listed: readonly BucketMessage[],
  unlisted: readonly BucketMessage[],
  buckets: number,
  examples: number,
): Record<"own" | "otherLists" | "noList", number> {
  const labels = [...new Set(listed.map(({ label }) => label))];
  const lists = labels.map((name) => listed.filter(({ label }) => label === name));
  const filed: Record<"own" | "otherLists" | "noList", boolean[]> = { own: [], otherLists: [], noList: [] };
  for (let first = 0; first < lists.length; first++) {
    const turned = [...lists.slice(first), ...lists.slice(0, first)];
    const sorter = new Sorter();
    for (const list of turned.slice(0, buckets)) sorter.run(list.slice(0, examples), "all");
    const sort = (messages: readonly BucketMessage[]) => sorter.run(messages, "nothing");
    const next = (some: BucketMessage[][]) => some.flatMap((list) => list.slice(examples, examples + TESTED));
    filed.own.push(...sort(next(turned.slice(0, buckets))).map(({ label, verdict }) => verdict === label));
    filed.otherLists.push(...sort(next(turned.slice(buckets))).map(({ verdict }) => verdict !== "unsure"));
    filed.noList.push(...sort(unlisted).map(({ verdict }) => verdict !== "unsure"));
  }
  const percent = (each: boolean[]) => Math.round((1000 * each.filter(Boolean).length) / each.length) / 10;
  return { own: percent(filed.own), otherLists: percent(filed.otherLists), noList: percent(filed.noList) };
}
