// From a training request to the mail that is to be read.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { groupBy } from "../../engine/group-by";
import { type Message, refOf } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import { chooseMessages, FIRST_RUN_LIMITS } from "../../engine/training/choice";
import { TRAINING_BATCH } from "../../engine/training/plan";
import { loadFolderMap } from "../common/folder-map";
import { newestMailIn, PAGE_SIZE } from "../common/list-mail";
import type { NewestFirst } from "../common/newest-first";
import { PAGE_SIZE_WHILE_READING } from "../common/read-messages";
import type { Folder, MailHost } from "../mail-host";
import type { Pipeline } from "../pipeline";
import type { TrainingRequest } from "../results";
import { fileSource, folderSource, type ListedMessage, type MailSource, sourceAsListed } from "./examples";
import { allMailAmong, TrainingFilter } from "./training-filter";

/** Both sides are listed at once. */
const PAGE_SIZE_A_SIDE = PAGE_SIZE_WHILE_READING / 2;

/** Older mail is looked for only where there is too little since. */
const RECENT_MS = 365 * DAY_MS;
/** More is listed than is wanted, so that the choice can pass over the most frequent senders. */
const SURPLUS = 1.3;
/** Listing ends at this many times the number wanted, however much of it was left out. */
const MOST_LISTED = 5;

/** The mail to read, and what was left out or went wrong on the way. */
export interface TrainingMail {
  sources: MailSource[];
  /** Only a choice of recent mail is wanted. */
  recentOnly: boolean;
  /** How many messages the folders hold. */
  total: number;
  /** The sources hold less than all that could be learned from. */
  leavesSome: boolean;
  /** Their counts are whole once the sources are read. */
  trainingFilters: TrainingFilter[];
  /** The identities of the junk that was read and then left out, as it is only blocked. */
  blocked: string[];
  /** Junk folders on a server that list as empty, even after they were opened. */
  emptyFolderIds: string[];
  failures: Failure[];
}

interface Source {
  accountId: string;
  mail: NewestFirst<Message>;
}

export function checkNotEmpty({ good, junk }: TrainingRequest): void {
  if ([good, junk].every(({ folderIds, files }) => folderIds.length + files.length === 0)) {
    throw new ChaffError("nothingSelected");
  }
}

/** `onListed` gets the share done of a listing that is long. */
export async function findTrainingMail(
  pipeline: Pipeline,
  request: TrainingRequest,
  signal: AbortSignal,
  onListed: (done: number) => void = () => undefined,
): Promise<TrainingMail> {
  const map = await loadFolderMap(pipeline);
  const foldersOf = (label: Label): Folder[] =>
    [...new Set(request[label].folderIds)].map((id) => map.get(id));
  const folders = { good: foldersOf("good"), junk: foldersOf("junk") };
  const recentOnly = request.recentOnly === true;
  const mail: TrainingMail = {
    sources: [],
    recentOnly,
    total: 0,
    leavesSome: false,
    trainingFilters: [],
    blocked: [],
    emptyFolderIds: [],
    failures: [],
  };

  const find = async (label: Label): Promise<void> => {
    const [chosen, category] = [folders[label], CATEGORY[label]];
    const trainingFilter = new TrainingFilter(
      pipeline.mail,
      map,
      request,
      label,
      await allMailAmong(pipeline.mail, map, chosen),
    );
    const counts = await Promise.all(chosen.map(({ id }) => pipeline.mail.folderCounts(id)));
    const total = counts.reduce((sum, each) => sum + each.total, 0);
    let source: MailSource;
    if (recentOnly) {
      const recent = await chooseRecentMail(
        pipeline,
        chosen,
        trainingFilter,
        FIRST_RUN_LIMITS[label],
        signal,
      );
      mail.leavesSome ||= recent.length + trainingFilter.skipped + trainingFilter.twins < total;
      source = folderSource(recent, category);
    } else if (total > TRAINING_BATCH) {
      // Each batch is to be a fair sample of all folders, so they are listed first and shuffled.
      const listed: ListedMessage[] = [];
      for await (const message of allMail(pipeline.mail, chosen, trainingFilter, PAGE_SIZE, signal)) {
        if (listed.push(message) % PAGE_SIZE === 0) onListed(listed.length / total);
      }
      source = folderSource(listed, category);
    } else {
      source = sourceAsListed(
        allMail(pipeline.mail, chosen, trainingFilter, PAGE_SIZE_A_SIDE, signal),
        total,
        category,
      );
    }
    mail.sources.push(source, fileSource(request[label].files, category, mail.failures));
    mail.trainingFilters.push(trainingFilter);
    mail.total += total;
  };
  // The junk is fetched while the good mail is listed, and in a first run the sent mail with it.
  const junkFetched = pipeline.mail.fetchUnopened(request.junk.folderIds, "junk", signal);
  const sentFetched = pipeline.mail.fetchUnopened(recentOnly ? map.sentIds : [], "junk", signal);
  // An archive may hold sent mail, which only the Sent folder tells apart.
  const needsSent = folders.good.some(({ id, use }) => use !== "inbox" && map.isOnServer(id));
  const goodFetched = [
    pipeline.mail.fetchUnopened(request.good.folderIds, "good", signal),
    needsSent && sentFetched,
  ];
  const goodFound = Promise.all(goodFetched).then(() => find("good"));
  [mail.emptyFolderIds] = await Promise.all([junkFetched, sentFetched, goodFound]);
  await find("junk");
  return mail;
}

async function* allMail(
  host: MailHost,
  folders: readonly Folder[],
  trainingFilter: TrainingFilter,
  pageSize: number,
  signal: AbortSignal,
): AsyncGenerator<ListedMessage> {
  for (const { id } of folders) {
    for await (const page of host.pagesIn(id, pageSize)) {
      if (signal.aborted) return;
      yield* (await trainingFilter.sift(page, -Infinity)).map(listedOf);
    }
  }
}

function listedOf(message: Message): ListedMessage {
  const { headersOnly, time, sender, subject } = message;
  return { ...refOf(message), headersOnly, time, sender, subject };
}

/** The first run's choice of messages, found without listing the rest. */
async function chooseRecentMail(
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
