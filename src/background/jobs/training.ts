import { ChaffError, type Failure } from "../../engine/chaff-error";
import type { ListEntry } from "../../engine/list-entry";
import { trustableSender } from "../../engine/sender-lists";
import { CATEGORY } from "../../engine/verdict";
import { pruneIfTooLarge } from "../../store/pruning";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/message";
import type { TrainingRequest, TrainingResult } from "../api";
import { announce } from "../changes";
import { UNSURE_TAG } from "../flow/plan";
import { loadFolderMap } from "../folder-map";
import { analyseOptions } from "../reading";
import { bucketSubject, junkSubject, type Subject } from "../subjects";
import { keepInBounds } from "../upkeep";
import { mixed, type Pile, pilesOf } from "./examples";
import { type Progress, startJob } from "./job";
import { type Studied, trainInRounds } from "./rounds";

interface Material {
  piles: Pile[];
  skipped: number;
  failures: Failure[];
}

export function startTraining(store: Store, request: TrainingRequest): number {
  checkNotEmpty(request);
  return startJob("train", async (progress) => {
    const { ownAddresses } = await loadFolderMap(store);
    const allowSenders = async (studied: Studied[]): Promise<void> => {
      const good = studied.filter(({ category }) => category === CATEGORY.good);
      const senders = good.flatMap(({ analysis }) => trustableSender(analysis.facts, ownAddresses) ?? []);
      const time = Date.now();
      await store.lists.add(
        senders.map((pattern): ListEntry => ({ list: "allow", pattern, origin: "training", time })),
      );
      announce("lists");
    };
    const material = await materialFor(store, request);
    const result = await train(
      store,
      junkSubject(store),
      material,
      progress,
      request.allowSenders ? allowSenders : null,
    );
    return { kind: "train", ...result };
  });
}

/** Trains each bucket from its folder. */
export function startBucketTraining(
  store: Store,
  buckets: readonly { id: number; folderId: string }[],
): number {
  return startJob("trainBuckets", async (progress) => {
    const material: Material = { piles: [], skipped: 0, failures: [] };
    for (const { id, folderId } of buckets) {
      const accept = skipping(material, ({ junk }) => junk);
      material.piles.push(
        ...(await pilesOf({ folderIds: [folderId], files: [] }, id, accept, material.failures)),
      );
    }
    const result = await train(store, bucketSubject(store), material, progress, null);
    announce("buckets");
    return { kind: "trainBuckets", ...result };
  });
}

export function checkNotEmpty({ good, junk }: TrainingRequest): void {
  if ([good, junk].every(({ folderIds, files }) => folderIds.length + files.length === 0)) {
    throw new ChaffError("nothingSelected");
  }
}

export async function materialFor(store: Store, request: TrainingRequest): Promise<Material> {
  const folders = await loadFolderMap(store);
  for (const id of [...request.good.folderIds, ...request.junk.folderIds]) folders.get(id);
  const material: Material = { piles: [], skipped: 0, failures: [] };
  // Nobody has vouched for these as good.
  const isDoubtful = ({ junk, read, folderId, tags }: Message): boolean =>
    junk ||
    tags.includes(UNSURE_TAG) ||
    (request.skipUnreadInbox && !read && folders.find(folderId)?.use === "inbox");
  material.piles = [
    ...(await pilesOf(request.good, CATEGORY.good, skipping(material, isDoubtful), material.failures)),
    ...(await pilesOf(request.junk, CATEGORY.junk, () => true, material.failures)),
  ];
  return material;
}

function skipping(
  material: Material,
  isLeftOut: (message: Message) => boolean,
): (message: Message) => boolean {
  return (message) => {
    const leftOut = isLeftOut(message);
    if (leftOut) material.skipped++;
    return !leftOut;
  };
}

async function train(
  store: Store,
  subject: Subject,
  { piles, skipped, failures }: Material,
  progress: Progress,
  onFirstRound: ((studied: Studied[]) => Promise<void>) | null,
): Promise<Omit<TrainingResult, "kind">> {
  const { overruled, ...marks } = await trainInRounds(
    {
      subject,
      examples: () => mixed(piles, progress.signal),
      options: analyseOptions(store, store.settings.keepWords),
      maxRounds: store.settings.trainingRounds,
      revise: (ids, change) => store.lessons.revise(ids, change),
      async afterBatch(studied, round) {
        if (round === 1) await onFirstRound?.(studied);
        const learned = studied.filter(({ weight }) => weight > 0).map(({ analysis }) => analysis);
        if (store.settings.keepWords) await store.words.addFrom(learned);
        await pruneIfTooLarge(store, Date.now());
      },
    },
    progress,
    failures,
  );
  await keepInBounds(store);
  return { ...marks, skipped: skipped + overruled, failures };
}
