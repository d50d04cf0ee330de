// What one answer means for the models and the allow-list.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { bucketLearner } from "../../engine/buckets/learner";
import type { HistoryRow } from "../../engine/history/history-row";
import type { Revision } from "../../engine/lessons/revision";
import { teachMessage } from "../../engine/lessons/teach";
import { type ListEdit, listEdits } from "../../engine/senders/list-editing";
import { senderOfAnswer } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import { originOf, type UserAnswer } from "../../engine/trails/trail";
import type { CoreRecords } from "../records";

type Answered = UserAnswer & { analysis: Analysis; times?: number };

/** The revision must hold the message's lessons of both models. */
export function learnAnswer(records: CoreRecords, revision: Revision, answer: Answered, time: number): void {
  const { analysis, label, bucketId, source, times } = answer;
  const origin = originOf(source);
  if (label) records.filter.teach(revision, analysis, label, { origin, times });
  const teaching = { category: categoryOf(records, bucketId), origin, time, judging: origin === "user" };
  if (bucketId !== undefined) teachMessage(revision, bucketLearner(records), analysis, teaching);
  else if (label === "junk" && origin === "user") revision.remove("buckets", analysis.identity);
}

/** A kind's bucket learns no words, or it would take a shop's codes with its receipts. One that has examples goes on. */
function categoryOf({ buckets, bucketModels }: CoreRecords, bucketId: number | null | undefined): number {
  const bucket = buckets.find(({ id }) => id === bucketId);
  return !bucket || (bucket.kind && bucketModels.own.totals(bucket.id).lessons === 0) ? NO_BUCKET : bucket.id;
}

/** A forged sender is neither added nor removed: the real one had no part in the message. */
export function allowListEdit(
  records: CoreRecords,
  ownAddresses: ReadonlySet<string>,
  { analysis, label, implied, rows = [] }: Answered & { rows?: HistoryRow[] },
  time: number,
): ListEdit[] {
  const pattern = label && senderOfAnswer(analysis.facts, label, ownAddresses, records.lessons.senders);
  // An entry that this very message earned goes when its lesson does, on any evidence.
  const earned = rows.find(
    ({ taught, allowListBefore }) => taught === "good" && allowListBefore?.entry?.list !== "allow",
  )?.allowListBefore;
  const isTooWeak = implied && !(earned && label === "junk");
  if (!records.settings.allowOnNotJunk || isTooWeak || !pattern) return [];
  // If it came from the deny-list, it goes back there.
  if (label === "junk" && earned?.entry) return [{ ...earned.entry, entry: { ...earned.entry, time } }];
  return listEdits("allow", [pattern], label === "good" ? "notJunk" : null, time);
}
