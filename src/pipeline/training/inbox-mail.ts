// The inbox's good mail that is in no bucket.

import { ENOUGH_LESSONS } from "../../engine/buckets/learner";
import { MAX_INBOX_LESSONS } from "../../engine/buckets/training-items";
import type { Message } from "../../engine/mail/message-ref";
import { JUNK_TAG, UNSURE_TAG } from "../../engine/mail/own-tags";
import { type Candidate, chooseMessages } from "../../engine/training/choice";
import { loadFolderMap } from "../common/folder-map";
import { newestMailIn } from "../common/list-mail";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";

/** Listing an inbox ends after so many messages, however many of them were left out. */
const MOST_LISTED = 5 * MAX_INBOX_LESSONS;

/** The newest of it that is dated from `since` and before `until`. */
export async function unsortedInboxMail(
  pipeline: Pipeline,
  since: number,
  until: number,
): Promise<Message[]> {
  if (restsOnImport(pipeline.records)) return [];
  const folders = await loadFolderMap(pipeline);
  const tags = new Set([JUNK_TAG, UNSURE_TAG, ...pipeline.records.buckets.map(({ tag }) => tag)]);
  const isUnsorted = (message: Message): boolean =>
    !message.junk &&
    !message.headersOnly &&
    message.time < until &&
    !message.tags.some((tag) => tags.has(tag));
  const candidates: (Message & Candidate)[] = [];
  for (const { id, accountId, use } of folders.all) {
    if (use !== "inbox" || !folders.isEnabled(id)) continue;
    const found = await newestIn(pipeline, id, since, isUnsorted);
    candidates.push(...found.map((message) => ({ ...message, accountId, senderKey: message.sender })));
  }
  return chooseMessages(candidates, MAX_INBOX_LESSONS);
}

/** An imported bucket knows only single words. Whole messages of the inbox would outvote it on all else. */
function restsOnImport({ bucketIds, bucketModels: { own, imported } }: Records): boolean {
  return bucketIds.some(
    (id) => own.totals(id).lessons < ENOUGH_LESSONS && imported.some((model) => model.totals(id).weight > 0),
  );
}

async function newestIn(
  pipeline: Pipeline,
  folderId: string,
  since: number,
  isWanted: (message: Message) => boolean,
): Promise<Message[]> {
  const mail = await newestMailIn(pipeline, folderId);
  const wanted: Message[] = [];
  for (let listed = 0; wanted.length < MAX_INBOX_LESSONS && listed < MOST_LISTED && mail.hasMore(since); ) {
    const found = await mail.take(MAX_INBOX_LESSONS - wanted.length, since);
    listed += found.length;
    wanted.push(...found.filter(isWanted));
  }
  return wanted;
}
