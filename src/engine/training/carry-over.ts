import { LABELS } from "../decision/verdict";
import type { Example } from "./example";
import type { TrainingPlan } from "./plan";

/** A side with fewer examples than this in a batch is filled up from the batch before. */
const FEW_EXAMPLES = 300;

/**
 * A batch with the scarce side's earlier examples added. Thirty junk messages spread over years of archive
 * would otherwise each be weighed and scored by a model that knew only the few before it.
 */
export function withCarriedOver<Item extends Example>(
  batch: readonly Item[],
  earlier: readonly Item[],
): Item[] {
  const carried = LABELS.flatMap((side) => {
    const isOfSide = ({ label }: Item): boolean => label === side;
    const room = FEW_EXAMPLES - batch.filter(isOfSide).length;
    return room > 0 ? earlier.filter(isOfSide).slice(-room) : [];
  });
  return [...batch, ...carried];
}

/**
 * The last that a plan has learned of its examples, as they were read: without their marks, the next batch would
 * find none.
 */
export function learnedAmong<Item extends Example>(
  examples: readonly Item[],
  { lessons }: TrainingPlan,
): Item[] {
  const asRead = new Map(examples.map((example) => [example.identity, example]));
  const learned = lessons.flatMap(({ example }) => asRead.get(example.identity) ?? []);
  return LABELS.flatMap((side) => learned.filter(({ label }) => label === side).slice(-FEW_EXAMPLES));
}
