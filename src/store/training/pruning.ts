// Keeps the training under the size that the user allows.
import type { Store } from "../store";
import { sourceRow } from "./sources";

/** Returns whether it had to. */
export async function pruneIfTooLarge(store: Store): Promise<boolean> {
  const tooLarge = store.filter.isTooLarge(store.words.count);
  if (tooLarge) await prune(store);
  return tooLarge;
}

export function prune(store: Store): Promise<void> {
  return store.configuring(async () => {
    await store.filter.prune(await store.words.all(), async ({ sources, words }) => {
      if (store.settings.keepWords) await store.words.replaceAll(words);
      await store.database.sources.bulkPut(
        sources.filter((each) => !store.sources.includes(each)).map(sourceRow),
      );
    });
    await store.reload();
  });
}
