import type { Failure } from "../../engine/chaff-error";
import { pruneIfTooLarge } from "../../store/pruning";
import type { Store } from "../../store/store";
import { announce } from "../changes";
import { analyseOptions } from "../reading";
import { bucketSubject } from "../subjects";
import { keepInBounds } from "../upkeep";
import { folderPile, listFolders, mixed, type Pile } from "./examples";
import { startJob } from "./job";
import { trainInRounds } from "./rounds";

/** Trains each bucket from its folder. */
export function startBucketTraining(
  store: Store,
  buckets: readonly { id: number; folderId: string }[],
): number {
  return startJob("trainBuckets", async (progress) => {
    const piles: Pile[] = [];
    const failures: Failure[] = [];
    let flagged = 0;
    for (const { id, folderId } of buckets) {
      const { listed, skipped } = await listFolders([folderId], ({ junk }) => junk);
      piles.push(folderPile(listed, id));
      flagged += skipped;
    }
    const { overruled, ...marks } = await trainInRounds(
      {
        subject: bucketSubject(store),
        examples: () => mixed(piles, progress.signal),
        options: analyseOptions(store, store.settings.keepWords),
        maxRounds: store.settings.trainingRounds,
        revise: (ids, change) => store.lessons.revise(ids, change),
        async afterBatch(studied) {
          const learned = studied.filter(({ weight }) => weight > 0).map(({ analysis }) => analysis);
          if (store.settings.keepWords) await store.words.addFrom(learned);
          await pruneIfTooLarge(store, Date.now());
        },
      },
      progress,
      failures,
    );
    await keepInBounds(store);
    announce("buckets");
    return {
      kind: "trainBuckets",
      ...marks,
      skipped: flagged + overruled,
      misfiled: 0,
      selfTest: null,
      failures,
    };
  });
}
