// How much of the inboxes is newsletters and notifications. Nothing of it is stored, and no mail changes.

import { type Bucket, MAX_BUCKET_IDS } from "../../engine/buckets/bucket";
import { decide } from "../../engine/decision/decide";
import { KINDS } from "../../engine/kinds/kind";
import { type InboxOffer, InboxSurvey } from "../../engine/kinds/offer";
import type { Message } from "../../engine/mail/message-ref";
import { isBusy } from "../common/job";
import { newestMailIn } from "../common/list-mail";
import { analysesOf, readInBatches } from "../common/read-messages";
import { unattended } from "../common/tasks";
import { analyseOptions, decisionContextFor } from "../filtering/decision-context";
import type { Pipeline } from "../pipeline";
import type { OfferState } from "../results";
import { inboxesOf, mayBeSorted } from "./sort-inbox";

/** Listing takes up to a millisecond a message. */
const MOST_LISTED = 2000;
const LISTED_AT_ONCE = 300;
const LISTING_MS = 2500;
/** Reading ends this long after the start, unless too little has been read to go by. */
const READING_ENDS_MS = 6500;
const LEAST_READ = 30;
const BATCH_SIZE = 10;
/** An inbox that has grown or shrunk by less keeps its figures. */
const STALE_SHARE = 0.05;

/** The last offer at once. Where that is out of date a new one is begun, and the pages hear of its progress. */
export async function inboxOffer(pipeline: Pipeline): Promise<OfferState> {
  const { survey, records } = pipeline;
  const inboxes = await inboxesOf(pipeline);
  const total = inboxes.reduce((sum, each) => sum + each.total, 0);
  const basis = JSON.stringify([records.filter.ready, records.buckets.filter(({ kind }) => !kind).length]);
  const isFresh = survey.basis === basis && Math.abs(total - survey.total) <= STALE_SHARE * total;
  if (!isFresh && survey.progress === null && !isBusy(pipeline)) {
    // Figures that are far off are worse than none.
    if (Math.abs(total - survey.total) > total / 2) survey.offer = null;
    Object.assign(survey, { progress: 0, basis, total });
    void unattended(pipeline, async () => {
      try {
        const offer = await lookThrough(pipeline, inboxes, total);
        Object.assign(survey, offer ? { offer } : { basis: "" });
      } finally {
        survey.progress = null;
        pipeline.notify.changed();
      }
    });
  }
  return { offer: survey.offer, progress: survey.progress };
}

/** Null where it gave way to a job. */
async function lookThrough(
  pipeline: Pipeline,
  inboxes: readonly { id: string; total: number }[],
  total: number,
): Promise<InboxOffer | null> {
  const { records, clock, notify, survey: state } = pipeline;
  const startedAt = clock.now();
  const listed: Message[] = [];
  for (const inbox of inboxes) {
    const share = Math.ceil((MOST_LISTED * inbox.total) / Math.max(1, total));
    if (share === 0) continue;
    const endsAt = clock.now() + (LISTING_MS * inbox.total) / total;
    const newest = await newestMailIn(pipeline, inbox.id);
    const before = listed.length;
    const isDone = (found: number): boolean =>
      found >= share || (found >= LEAST_READ && clock.now() >= endsAt);
    while (newest.hasMore(-Infinity) && !isDone(listed.length - before))
      listed.push(
        ...(await newest.takeOnce(Math.min(LISTED_AT_ONCE, before + share - listed.length), -Infinity)),
      );
  }
  const survey = new InboxSurvey(
    listed.sort((a, b) => b.time - a.time),
    Math.max(total, listed.length),
  );
  const items = survey.toRead.map((message) => ({ message }));
  const buckets = withAllKinds(records.buckets);
  const stop = new AbortController();
  const pace = { batchSize: BATCH_SIZE, signal: stop.signal };
  let done = 0;
  // One read can wait long behind Thunderbird's own downloads.
  const cancelStop = clock.after(Math.max(0, startedAt + READING_ENDS_MS - clock.now()), () => {
    if (done >= LEAST_READ) stop.abort();
  });
  try {
    for await (const batch of readInBatches(pipeline, items, analyseOptions(records), pace)) {
      const context = await decisionContextFor(pipeline, analysesOf(batch));
      context.kinds = { correctionFor: () => undefined, ...context.kinds, buckets };
      for (const { message, analysis } of batch) {
        const bucketId = analysis && mayBeSorted(message) ? decide(analysis, context).bucketId : null;
        survey.note(message, buckets.find(({ id }) => id === bucketId)?.kind ?? null);
      }
      done += batch.length;
      const timeSpent = (clock.now() - startedAt) / READING_ENDS_MS;
      if (done === items.length || (timeSpent >= 1 && done >= LEAST_READ)) break;
      if (isBusy(pipeline)) return null;
      state.progress = Math.min(1, Math.max(Math.min(timeSpent, done / LEAST_READ), done / items.length));
      notify.jobProgressed();
    }
  } finally {
    cancelStop();
    stop.abort();
  }
  return survey.offer;
}

/** With stand-ins for the buckets that are yet to be made. */
function withAllKinds(buckets: readonly Bucket[]): Pick<Bucket, "id" | "kind">[] {
  return [...buckets, ...KINDS.map((kind, place) => ({ id: MAX_BUCKET_IDS + place, kind }))];
}
