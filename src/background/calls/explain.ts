import { bucketPulls } from "../../engine/buckets/contributions";
import { scoreBuckets } from "../../engine/buckets/sort";
import { ChaffError } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import { partToJudge } from "../../engine/junk/notice";
import { evidenceOf } from "../../engine/junk/rating";
import { domainPattern, type ListName } from "../../engine/senders/list-entry";
import { senderToList } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import type { NamedToken } from "../../engine/tokens/token-kinds";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { readAll } from "../../pipeline/common/read-messages";
import { decisionContextFor } from "../../pipeline/filtering/decision-context";
import { Planner } from "../../pipeline/filtering/plan";
import { standingDecision } from "../../pipeline/filtering/standing";
import type { Store } from "../../store/store";
import type { Explanation, Target } from "../api";
import type { AddOn } from "../runtime/add-on";
import { messagesOf } from "./targets";

const EVIDENCE_PER_BUCKET = 8;

/** The database holds only hashes, so the message is tokenised again to name its evidence. */
export async function explain(pipeline: AddOn, target: Target): Promise<Explanation | null> {
  const { records } = pipeline;
  const messages = await messagesOf(pipeline, target);
  if (messages.length !== 1) return null;
  const [read] = await readAll(
    pipeline,
    messages.filter((message) => message !== null),
    true,
  );
  if (!read) throw new ChaffError("messageMissing");
  if (read.failure) throw new ChaffError(read.failure.code, read.failure.detail);

  const { message, analysis } = read;
  const [context, [rows = []]] = await Promise.all([
    decisionContextFor(pipeline, [analysis]),
    records.history.byIdentity([analysis.identity]),
  ]);
  const decision = new Planner(records, await loadFolderMap(pipeline)).withinAccount(
    message,
    decide(analysis, context),
  );
  const sender = senderToList(analysis.facts, records.lessons.senders);
  const listOf = (pattern: string | null): ListName | null =>
    (["deny", "allow"] as const).find((list) => pattern !== null && context.isListed(list, pattern)) ?? null;
  const judged = partToJudge(analysis, context);
  const evidence = evidenceOf(records.filter.knowledge, judged).map((each, index) => ({
    ...nameOf(judged, index),
    ...each,
  }));
  return {
    ...(target === "displayed" ? standingDecision(decision, rows) : decision),
    sender,
    kindReason: analysis.kindReason,
    subject: message.subject,
    history: rows.findLast(({ place }) => place.folderId === message.folderId) ?? rows.at(-1) ?? null,
    listed: { address: listOf(sender), domain: listOf(sender && domainPattern(sender)) },
    evidence: evidence.sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull)),
    buckets: explainBuckets(records, analysis),
  };
}

function explainBuckets(records: Store, analysis: Analysis): Explanation["buckets"] {
  const learning = records.buckets.filter(
    ({ id, kind }) => !kind || records.lessons.taught("buckets", id) > 0,
  );
  if (learning.length === 0) return [];
  const pulls = bucketPulls(records, analysis.tokens);
  return scoreBuckets(records, analysis.tokens)
    .probabilities.filter(({ id }) => learning.some((each) => each.id === id))
    .map(({ id, probability }) => {
      const evidence = [...(pulls.get(id)?.entries() ?? [])]
        .filter(([, pull]) => pull > 0)
        .sort(([, a], [, b]) => b - a)
        .slice(0, EVIDENCE_PER_BUCKET)
        .map(([index, pull]) => ({ ...nameOf(analysis, index), pull }));
      return { id, probability, evidence };
    });
}

function nameOf({ named }: Analysis, index: number): NamedToken {
  return named?.[index] as NamedToken;
}
