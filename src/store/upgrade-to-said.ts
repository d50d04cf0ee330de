// Versions up to 1.2 noted no times, reused the ids of buckets, and let an entry be on both lists.
import type { Transaction } from "dexie";
import { type Bucket, changedBuckets, idAfter } from "../engine/buckets/bucket";
import { listsOfOldRelease } from "../engine/data/merge-lists";
import { SaidTimes, topicKey } from "../engine/data/said-times";
import { changedRules, RULE_ORDER } from "../engine/decision/rules";
import { entryKey, type ListEntry } from "../engine/senders/list-entry";

/** Older than any real time. What is in use still wins against an old backup, which has none at all. */
const BEFORE_TIMES_WERE_NOTED = 1;

export async function upgradeToSaid(transaction: Transaction): Promise<void> {
  const meta = transaction.table("meta");
  const entries: ListEntry[] = await transaction.table("lists").toArray();
  const { lists, said } = listsOfOldRelease(entries);
  const standing = new Set(lists);
  await transaction.table("lists").bulkDelete(entries.filter((entry) => !standing.has(entry)).map(entryKey));

  const buckets: Bucket[] = (await meta.get("buckets")) ?? [];
  const inUse = [
    ...changedBuckets([], buckets),
    ...changedRules([], (await meta.get("rules")) ?? []),
    RULE_ORDER,
  ];
  const { all } = new SaidTimes(said).note(inUse, BEFORE_TIMES_WERE_NOTED);
  await transaction.table("said").bulkPut(all, all.map(topicKey));
  await meta.put(idAfter(buckets), "nextBucketId");
}
