// What each version of the database makes of the one before it.

import type { Transaction } from "dexie";
import { type Bucket, changedBuckets, idAfter } from "../engine/buckets/bucket";
import { listsOfOldRelease } from "../engine/data/merge-lists";
import { SaidTimes, topicKey } from "../engine/data/said-times";
import { changedRules, RULE_ORDER } from "../engine/decision/rules";
import type { HistoryRow } from "../engine/history/history-row";
import type { MailChange, MessageRef } from "../engine/mail/message-ref";
import { entryKey, type ListEntry } from "../engine/senders/list-entry";
import { DAY_MS } from "../engine/time";
import { emptyTrail, type Trail, type UserAnswer } from "../engine/trails/trail";
import { LESSON_WAIT_MS, PROOF_WAIT_MS } from "../engine/trails/windows";
import type { Arrival } from "../pipeline/rows";

type Deferred = UserAnswer & { message: MessageRef; until: number; marks?: MailChange };
type SuspectedMove = { message: MessageRef; from: MessageRef; time: number; atStartUp: boolean };
type OldArrival = Arrival & { byFilter?: boolean; metElsewhere?: boolean; cameBack?: boolean };

/** Older than any real time. What is in use still wins against an old backup, which has none at all. */
const BEFORE_TIMES_WERE_NOTED = 1;

/** Turns what versions 1.0 and 1.1 had pending into trails. */
export async function upgradeToTrails(transaction: Transaction): Promise<void> {
  const meta = transaction.table("meta");
  const now = Date.now();
  const trails = new Map<number, Trail>();
  const trailOf = ({ fingerprint }: MessageRef): Trail => {
    const trail = trails.get(fingerprint) ?? { ...emptyTrail(fingerprint), time: now, wakeAt: now };
    trails.set(fingerprint, trail);
    return trail;
  };

  const deferred: Deferred[] = (await meta.get("deferred")) ?? [];
  for (const { message, until, marks, ...answer } of deferred) {
    const since = until - (marks ? PROOF_WAIT_MS : LESSON_WAIT_MS);
    if (marks) trailOf(message).marks = { message, since, change: marks };
    else trailOf(message).lesson = { message, since, answer: { noticedAt: since, ...answer } };
  }
  const suspected: SuspectedMove[] = (await meta.get("suspectedMoves")) ?? [];
  for (const { message, from, time, atStartUp } of suspected) {
    const trail = trailOf(message);
    trail.suspicion = { message, since: now, from: from.folderId, time, atStartUp, state: "new" };
    trail.stays = [
      { folderId: from.folderId, since: 0, by: "server" },
      { folderId: message.folderId, since: time, by: "unknown" },
    ];
  }
  const arrivals: OldArrival[] = await transaction.table("arrivals").toArray();
  for (const { message, byFilter, metElsewhere, cameBack, historyId } of arrivals) {
    if (byFilter || historyId !== null || !(metElsewhere || cameBack)) continue;
    const rows = transaction.table("history").where("place.fingerprint").equals(message.fingerprint);
    const { folderId } = message;
    const cameFrom: string = (await rows.last())?.place.folderId ?? folderId;
    trailOf(message).stays.push({ folderId, since: now, by: "unknown", isUnjudged: true, cameFrom });
  }

  await transaction.table("trails").bulkPut([...trails.values()]);
  await meta.bulkDelete(["deferred", "suspectedMoves"]);
  // What had left each folder.
  const keys = await transaction.table("seen").toCollection().primaryKeys();
  await transaction.table("seen").bulkDelete(keys.filter((key) => String(key).includes("\nleft\n")));
}

export async function upgradeToVersion3(transaction: Transaction): Promise<void> {
  await upgradeToSaid(transaction);
  await upgradeRows(transaction);
}

/** Versions up to 1.2 noted no times, reused the ids of buckets, and let an entry be on both lists. */
async function upgradeToSaid(transaction: Transaction): Promise<void> {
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

/** Fills in what older rows lack, and gives three fields their present names. */
async function upgradeRows(transaction: Transaction): Promise<void> {
  const meta = transaction.table("meta");
  const buckets: Bucket[] = (await meta.get("buckets")) ?? [];
  // Version 1.0 noted only that a message was tagged.
  const addOwnTags = (row: HistoryRow): boolean => {
    const tag = buckets.find(({ id }) => id === row.bucketId)?.tag;
    if (row.ownTags || !tag || !row.deeds.includes("tagged")) return false;
    row.ownTags = [tag];
    return true;
  };
  if (buckets.some(({ tag }) => tag)) await transaction.table("history").toCollection().modify(addOwnTags);

  const last = await meta.get("lastAction");
  if (last) {
    const { settledFrom, ...rest } = last;
    for (const { before } of last.history) if (before) addOwnTags(before);
    await meta.put({ time: 0, followUpFrom: settledFrom, ...rest }, "lastAction");
  }
  if ((await meta.get("sendersNoted")) === true) await meta.put(1, "sendersNoted");
  const [folders, trails] = [transaction.table("folders"), transaction.table("trails")];
  await folders.toCollection().modify((folder) => {
    folder.newest ??= Math.max(folder.since - 1, Date.now() - DAY_MS);
  });
  const outdated = (await trails.toArray()).filter((trail) => {
    const unjudged = trail.stays.filter((stay: { isQueued?: boolean }) => stay.isQueued);
    for (const stay of unjudged) Object.assign(stay, { isQueued: undefined, isUnjudged: true });
    const isResolved = trail.suspicion?.state === "settled";
    if (isResolved) trail.suspicion.state = "resolved";
    return isResolved || unjudged.length > 0;
  });
  await trails.bulkPut(outdated);
}
