// The user's data as one whole, for backup, import and reset.

import type { UserData } from "../engine/data/user-data";
import type { Lesson } from "../engine/lessons/lesson";
import { HASH_VERSION, TOKENISER_VERSION } from "../engine/tokens/token-hash";
import { EXAMINED_SIDES } from "../pipeline/rows";
import type { Meta } from "./meta";
import type { Store } from "./store";
import { sourceRow } from "./training/sources";

export async function readUserData(store: Store): Promise<UserData> {
  const lessons: Lesson[] = [];
  await store.lessons.forEach((lesson) => {
    lessons.push(lesson);
  });
  const { sources, rules, buckets, settings } = store;
  return {
    lessons,
    scores: store.lessons.scores,
    lessonsTokeniser: (await store.database.getMeta("versions"))?.tokeniser ?? TOKENISER_VERSION,
    sources,
    rules,
    buckets,
    settings,
    nextBucketId: (await store.unusedBucketIds()).next,
    said: await store.said.all(),
    lists: await store.lists.all(),
    words: await store.words.all(),
  };
}

/**
 * All or nothing. `next` gets the present data, and gives the new with what can bring the present back.
 * If that replaces nothing, earlier actions can still be undone.
 */
export async function replaceUserData(
  store: Store,
  next: (present: UserData) => Promise<{ data: UserData; replaced: Meta["replaced"] | "nothing" | null }>,
): Promise<void> {
  const { database } = store;
  await store.lessons.replaceAll(async () => {
    const { data, replaced } = await next(await readUserData(store));
    const stays = (id: number, name: string): boolean =>
      data.buckets.some((each) => each.id === id && each.name === name);
    const alsoWrite = async (): Promise<void> => {
      await database.sources.clear();
      await database.sources.bulkPut(data.sources.map(sourceRow));
      await store.lists.replaceAll(data.lists);
      await store.words.replaceAll(data.settings.keepWords ? data.words : []);
      const goneIds = store.buckets.filter(({ id, name }) => !stays(id, name)).map(({ id }) => id);
      await store.tallies.forgetBuckets(goneIds);
      await store.history.forgetBuckets(goneIds);
      await database.putMeta("versions", { tokeniser: data.lessonsTokeniser, hash: HASH_VERSION });
      await database.putMeta("rules", data.rules);
      await database.putMeta("buckets", data.buckets);
      await database.putMeta(
        "nextBucketId",
        Math.max(data.nextBucketId, (await store.unusedBucketIds()).next),
      );
      await store.said.replaceAll(data.said);
      await database.putMeta("settings", data.settings);
      await store.trails.dropLessons();
      await database.meta.bulkDelete(["misfiled", "previewedImport", "sentReadUpTo", "sendersNoted"]);
      // The lessons that came of examining that mail may be gone.
      for (const side of EXAMINED_SIDES) await store.examined.clear(side);
      if (replaced === "nothing") return;
      await database.meta.bulkDelete(["lastAction", "replaced"]);
      if (replaced) await database.putMeta("replaced", replaced);
    };
    return { lessons: data.lessons, scores: data.scores, alsoWrite };
  });
  await store.reload();
}
