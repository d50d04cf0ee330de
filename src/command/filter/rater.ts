// What a delivery hands the pipeline: the databases' summaries, with no lock and none of the lessons.
import { CATEGORY, LABELS } from "../../engine/decision/verdict";
import { DESTINATIONS } from "../../engine/kinds/kind";
import type { Rater } from "../../pipeline/pipeline";
import type { RatingRecords } from "../../pipeline/records";
import { knowledgeOf, ratingKnowledge } from "../database/knowledge";
import { listsOf, ownAddressesIn } from "../database/lookup";
import { sortingIn } from "../database/sorting";
import { correctionKey, learnedKey, markKey, type Summary } from "../database/summary";
import type { Options } from "../options/options";

export async function raterOn(
  own: Summary,
  shared: readonly Summary[],
  { database, lists, threshold }: Options,
): Promise<Rater> {
  const { buckets, bucketModels } = await sortingIn(own, database);
  const all = [own, ...shared];
  const isListed = listsOf(all);
  const records: RatingRecords = {
    settings: { ...own.settings, junkThreshold: threshold ?? own.settings.junkThreshold },
    rules: own.rules,
    buckets,
    bucketIds: buckets.map(({ id }) => id),
    bucketModels,
    filter: ratingKnowledge(knowledgeOf(own), own.taught, shared),
    lessons: {
      senders: own.senders,
      find: (ids) =>
        ids.map(({ model, identity }) => {
          const label = model === "junk" && LABELS.find((each) => own.hasKey(markKey(each, identity)));
          return label ? { identity, origin: "user", category: CATEGORY[label] } : undefined;
        }),
    },
    lists: {
      lookUp: async () => (list, pattern) => lists[list] && isListed(list, pattern),
      lookUpLearned: async () => (pattern) => all.some(({ hasKey }) => hasKey(learnedKey(pattern))),
    },
    said: {
      find: async () => ({
        get: (topic) => ({
          ...topic,
          time: 0,
          goesTo: DESTINATIONS.find((goesTo) => own.hasKey(correctionKey({ ...topic, goesTo }))),
        }),
      }),
    },
  };
  const accounts = async () => [{ addresses: [...ownAddressesIn(own)] }];
  return { records, mail: { accounts, contactsAmong: async () => new Set() } };
}
