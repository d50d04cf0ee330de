// What the user's data becomes when other data joins it. Merging the same data again changes nothing.

import { type Bucket, bucketWithFolder, MAX_BUCKETS, withFolderIds } from "../buckets/bucket";
import { updatedScores } from "../calibration/kept-scores";
import { ChaffError } from "../chaff-error";
import { MAX_RULES, type Rule } from "../decision/rules";
import { lessonKey, outranks } from "../lessons/lesson";
import { Model } from "../model/model";
import { entryKey } from "../senders/list-entry";
import type { NamedSource, UserData } from "./user-data";

export const MAX_SHARED = 2;

/** Where the two disagree, the present data wins, except against the user's word on a message. Its settings stay. */
export function merged(present: UserData, incoming: UserData): UserData {
  const buckets = [...present.buckets];
  const bucketIds = new Map<number, number>();
  for (const bucket of incoming.buckets) {
    let own = buckets.find(({ name }) => sameName(name, bucket.name));
    if (!own) {
      const ifFree = (folderId: string): string | null =>
        bucketWithFolder(buckets, folderId) ? null : folderId;
      own = { ...withFolderIds(bucket, ifFree), id: freeBucketId(buckets) };
      buckets.push(own);
    }
    bucketIds.set(bucket.id, own.id);
  }
  const idOf = (id: number): number => bucketIds.get(id) ?? id;

  const lessons = incoming.lessons.map((lesson) =>
    lesson.model === "buckets" ? { ...lesson, category: idOf(lesson.category) } : lesson,
  );
  const rules = incoming.rules.map((rule) =>
    typeof rule.target === "number" ? { ...rule, target: idOf(rule.target) } : rule,
  );
  const sources = incoming.sources.map((source) => withBuckets(source, (id) => bucketIds.get(id)));
  const inPresentIds = (id: number | null): number | null => (id === null ? null : idOf(id));
  const scores = incoming.scores.map((each) =>
    each.model === "buckets"
      ? {
          ...each,
          ...(each.likeliest !== undefined && { likeliest: idOf(each.likeliest) }),
          taught: inPresentIds(each.taught),
          assumed: inPresentIds(each.assumed),
        }
      : each,
  );
  const incomingByKey = new Map(lessons.map((lesson) => [lessonKey(lesson), lesson]));
  const ranked = present.lessons.map((own) => {
    const other = incomingByKey.get(lessonKey(own));
    return other && outranks(other, own) ? other : own;
  });
  const allLessons = union(ranked, lessons, lessonKey);
  const data: UserData = {
    lessons: allLessons,
    // The present scores are the newer ones, and the last to be dropped.
    scores: updatedScores(scores, { measured: present.scores, relabelled: allLessons }),
    lessonsTokeniser: Math.min(present.lessonsTokeniser, incoming.lessonsTokeniser),
    sources: union(present.sources, sources, ({ id }) => id),
    lists: union(present.lists, incoming.lists, entryKey),
    rules: union(present.rules, rules, ({ field, contains }: Rule) => `${field} ${contains.toLowerCase()}`),
    words: union(present.words, incoming.words, ({ token }) => token),
    buckets,
    settings: present.settings,
  };
  if (data.rules.length > MAX_RULES) throw new ChaffError("limitReached", String(MAX_RULES));
  return data;
}

export function sameName(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}

export function freeBucketId(buckets: readonly Bucket[]): number {
  for (let id = 0; id < MAX_BUCKETS; id++) if (!buckets.some((bucket) => bucket.id === id)) return id;
  throw new ChaffError("limitReached", String(MAX_BUCKETS));
}

/** The source with its bucket counts under new ids, less those of the buckets that get none. */
export function withBuckets(source: NamedSource, idOf: (id: number) => number | undefined): NamedSource {
  return source.bucketModel ? { ...source, bucketModel: renumbered(source.bucketModel, idOf) } : source;
}

export function renumbered(model: Model, idOf: (id: number) => number | undefined): Model {
  const result = new Model();
  model.forEachCell((token, category, count, day) => {
    const id = idOf(category);
    if (id !== undefined) result.addCount(token, id, count, day);
  });
  for (let category = 0; category < model.categories; category++) {
    const id = idOf(category);
    const { lessons, weight } = model.totals(category);
    if (id !== undefined) result.addTotals(id, lessons, weight);
  }
  return result;
}

function union<Item>(own: readonly Item[], others: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  const keys = new Set(own.map(keyOf));
  return [...own, ...others.filter((item) => !keys.has(keyOf(item)) && keys.add(keyOf(item)))];
}
