// The first run's choice of messages, found without listing the rest.

import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import { chooseMessages } from "../../engine/training/choice";
import { newestMailIn } from "../common/list-mail";
import type { NewestFirst } from "../common/newest-first";
import type { Folder } from "../mail-host";
import type { Pipeline } from "../pipeline";
import type { TrainingFilter } from "./training-filter";

/** Older mail is looked for only where there is too little since. */
const RECENT_MS = 365 * DAY_MS;
/** More is listed than is wanted, so that the choice can pass over the most frequent senders. */
const SURPLUS = 1.3;
/** Listing ends at this many times the number wanted, however much of it was left out. */
const MOST_LISTED = 5;

interface Source {
  accountId: string;
  mail: NewestFirst<Message>;
}

export async function chooseRecentMail(
  pipeline: Pipeline,
  folders: readonly Folder[],
  trainingFilter: TrainingFilter,
  limit: number,
  signal: AbortSignal,
): Promise<Message[]> {
  const now = pipeline.clock.now();
  const sources = await Promise.all(folders.map((folder) => sourceOf(pipeline, folder, trainingFilter)));
  const accountIds = new Map(folders.map(({ id, accountId }) => [id, accountId]));
  let usable: Message[] = [];
  let listed = 0;
  for (const since of [now - RECENT_MS, -Infinity]) {
    while (usable.length < limit && listed < MOST_LISTED * limit && !signal.aborted) {
      const open = sources.filter(({ mail }) => mail.hasMore(since));
      if (open.length === 0) break;
      const found = await takeEvenly(open, SURPLUS * limit - usable.length, since, signal);
      listed += found.length;
      usable = usable.concat(await trainingFilter.sift(found));
    }
  }
  const candidates = usable.map((each) => ({
    ...each,
    senderKey: each.sender,
    accountId: accountIds.get(each.folderId) ?? "",
  }));
  return chooseMessages(candidates, limit);
}

/** The same number from each account, and within it from each folder. */
async function takeEvenly(
  sources: readonly Source[],
  wanted: number,
  since: number,
  signal: AbortSignal,
): Promise<Message[]> {
  const accounts = groupBy(sources, ({ accountId }) => accountId);
  const found: Message[][] = [];
  for (const ofAccount of accounts.values()) {
    const share = Math.ceil(wanted / accounts.size / ofAccount.length);
    for (const { mail } of ofAccount) if (!signal.aborted) found.push(await mail.take(share, since));
  }
  return found.flat();
}

async function sourceOf(
  pipeline: Pipeline,
  { id, accountId }: Folder,
  trainingFilter: TrainingFilter,
): Promise<Source> {
  const onlyRead = trainingFilter.skipsUnreadIn(id);
  if (onlyRead) {
    const { unread } = await pipeline.mail.folderCounts(id);
    trainingFilter.skipped += unread;
  }
  return { accountId, mail: await newestMailIn(pipeline, id, onlyRead ? { read: true } : {}) };
}
