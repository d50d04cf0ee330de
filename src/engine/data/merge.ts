// What the user's data becomes when other data joins it. The later word wins, so two databases that merge each
// other's data end alike, and merging the same data again changes nothing.

import { bucketTopic, NO_BUCKET } from "../buckets/bucket";
import { type KeptScore, type KeptScores, updatedScores } from "../calibration/kept-scores";
import { ChaffError } from "../chaff-error";
import { inForce, MAX_RULES, RULE_ORDER, type Rule, ruleTopic } from "../decision/rules";
import { correctionsAmong } from "../kinds/corrections";
import { type Lesson, lessonKey } from "../lessons/lesson";
import { Model } from "../model/model";
import { checkListSize } from "../senders/list-editing";
import { higher, laterWords } from "./later-word";
import { mergedBuckets } from "./merge-buckets";
import { mergedLists } from "./merge-lists";
import { answerTopic, SaidTimes } from "./said-times";
import type { NamedSource, UserData } from "./user-data";

export const MAX_SHARED = 2;

/** One side's data, in the ids that the buckets have after the merge. */
type Side = Pick<UserData, "lessons" | "scores" | "sources" | "rules"> & { said: SaidTimes };
/** The name of a bucket by its id. Ties are settled by names, since ids differ between databases. */
type NameOf = (id: number) => string;

/** The present settings stay. */
export function merged(present: UserData, incoming: UserData): UserData {
  const { lists, said } = mergedLists(present, incoming);
  checkListSize(lists.length);
  const { buckets, nextBucketId, idOf } = mergedBuckets(present, incoming, new SaidTimes(said));
  const sideOf = (data: UserData): Side =>
    inNewIds(
      data,
      new Map([...data.buckets.map((each) => [each.id, idOf(each)] as const), [NO_BUCKET, NO_BUCKET]]),
    );
  const [own, others] = [sideOf(present), sideOf(incoming)];
  const names = new Map(buckets.map((bucket) => [bucket.id, bucketTopic(bucket).key]));
  const nameOf: NameOf = (id) => names.get(id) ?? "";
  const lessons = mergedLessons(own, others, nameOf);
  const rules = mergedRules(own, others, nameOf);
  if (rules.length > MAX_RULES) throw new ChaffError("limitReached", String(MAX_RULES));
  return {
    lessons,
    scores: mergedScores(own, others, lessons),
    lessonsTokeniser: Math.min(present.lessonsTokeniser, incoming.lessonsTokeniser),
    sources: union(own.sources, others.sources, ({ id }) => id),
    lists,
    rules,
    words: union(present.words, incoming.words, ({ token }) => token),
    buckets,
    nextBucketId,
    said,
    settings: present.settings,
  };
}

/** Whether a merge has changed anything that the user could notice. */
export function differs(before: UserData, after: UserData): boolean {
  const outline = ({ lessons, sources, lists, rules, buckets, said }: UserData): string =>
    JSON.stringify([
      lessons.map(({ identity, category, origin, weight }) => [identity, category, origin, weight]),
      sources.map(({ id }) => id),
      lists.map(({ list, pattern, origin }) => [list, pattern, origin]),
      rules,
      buckets,
      correctionsAmong(said),
    ]);
  return outline(before) !== outline(after);
}

/** What belongs to a bucket that has no new id goes with it. */
function inNewIds(data: UserData, ids: ReadonlyMap<number, number | undefined>): Side {
  const lessons = data.lessons.flatMap((lesson) => {
    const category = lesson.model === "buckets" ? ids.get(lesson.category) : lesson.category;
    if (category === undefined) return [];
    return category === lesson.category ? lesson : { ...lesson, category };
  });
  const rules = data.rules.flatMap((rule) => {
    const target = typeof rule.target === "number" ? ids.get(rule.target) : rule.target;
    return target === undefined ? [] : { ...rule, target };
  });
  const scores = data.scores.flatMap((score): KeptScore | [] => {
    if (score.model !== "buckets") return score;
    const [likeliest, taught, assumed] = [score.likeliest ?? null, score.taught, score.assumed].map((id) =>
      id === null ? null : ids.get(id),
    );
    if (likeliest === undefined || taught === undefined || assumed === undefined) return [];
    return { ...score, ...(likeliest !== null && { likeliest }), taught, assumed };
  });
  const sources = data.sources.map((source) => withBuckets(source, (id) => ids.get(id)));
  return { lessons, rules, scores, sources, said: new SaidTimes(data.said) };
}

/** An answer outranks where mail lay, however old it is. */
function mergedLessons(own: Side, others: Side, nameOf: NameOf): Lesson[] {
  const ranksOf = ({ model, category, time, weight, tokens, sender }: Lesson) => [
    time,
    model === "buckets" ? nameOf(category) : -category,
    weight,
    tokens.length,
    Number(sender !== undefined),
  ];
  const answersOf = ({ lessons, said }: Side) => ({
    items: lessons.filter(({ origin }) => origin === "user"),
    said,
  });
  const answers = laterWords([answersOf(own), answersOf(others)], {
    topicOf: answerTopic,
    timeOf: ({ time }) => time,
    ranksOf,
  });
  const byKey = new Map<string, Lesson | null>();
  for (const lesson of [...own.lessons, ...others.lessons]) {
    const other = byKey.get(lessonKey(lesson)) ?? null;
    byKey.set(lessonKey(lesson), lesson.origin === "user" ? other : higher(other ?? lesson, lesson, ranksOf));
  }
  for (const answer of answers) byKey.set(lessonKey(answer), answer);
  return [...byKey.values()].filter((lesson) => lesson !== null);
}

/** The order is that of the side whose rules were last reordered. The other side's new rules come after. */
function mergedRules(own: Side, others: Side, nameOf: NameOf): Rule[] {
  const wordsOf = ({ rules, said }: Side) => ({ items: [...inForce(rules).values()], said });
  const standing = laterWords([wordsOf(own), wordsOf(others)], {
    topicOf: ruleTopic,
    // Of two rules without a time, the one that cannot lose good mail.
    ranksOf: ({ target, contains }) => [
      Number(target !== "junk"),
      typeof target === "number" ? `bucket ${nameOf(target)}` : target,
      contains,
    ],
  });
  const byKey = inForce(standing);
  const keysOf = ({ rules }: Side): string[] => [...inForce(rules).keys()].filter((key) => byKey.has(key));
  const leader = higher(own, others, (side) => [
    side.said.timeOf(RULE_ORDER),
    keysOf(side).length,
    keysOf(side).join("\n"),
  ]);
  return [...new Set([leader, own, others].flatMap(keysOf))].flatMap((key) => byKey.get(key) ?? []);
}

/** Those of the side that learned last count as the newer ones, and are the last to be dropped. */
function mergedScores(own: Side, others: Side, lessons: readonly Lesson[]): KeptScores {
  const newer = higher(own, others, (side) => [
    side.lessons.reduce((latest, { time }) => Math.max(latest, time), 0),
  ]);
  const older = newer === own ? others : own;
  const taught = new Set(lessons.map(lessonKey));
  const takenBack = [...own.lessons, ...others.lessons]
    .filter((lesson) => !taught.has(lessonKey(lesson)))
    .map(({ model, identity }) => ({ model, identity, category: null }));
  return updatedScores(older.scores, { measured: newer.scores, relabelled: [...lessons, ...takenBack] });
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
