// Thunderbird knows nothing of what an IMAP folder holds until the folder is opened.
import type { Label } from "../../engine/decision/verdict";
import { pause } from "../clock";
import { pagesIn } from "../messages/queries";
import { withTimeLimit } from "../time-limit";
import { folderCounts, knownAccounts, totalIfIndexed } from "./folders";

/** With fewer messages a folder may never have been opened: a filter files junk there all the same. */
const SURELY_OPENED: Readonly<Record<Label, number>> = { good: 1, junk: 100 };
/** No event ends a download. It counts as over when nothing has come at all, or nothing more, for so long. */
const SILENCE_MS = { atFirst: 5000, later: 1500 };
const LONGEST_WAIT_MS = 30_000;
const POLL_MS = 250;
/** An archive may have a folder for each month of many years. */
const MOST_TABS = 12;
const LOCAL_TYPES = ["local", "pop3"];

/** One at a time, or the second would take the first's tab for the user's. */
let opening: Promise<void> = Promise.resolve();

/** It also has Thunderbird rebuild a stale index. */
export async function fetchUnopened(
  folderIds: readonly string[],
  label: Label,
  signal: AbortSignal,
): Promise<string[]> {
  const onServer = await onServers(folderIds);
  const sizes = await Promise.all(onServer.map(sizeOf));
  const unopened = onServer.filter((_, index) => (sizes[index] as number) < SURELY_OPENED[label]);
  for (const id of folderIds) if ((await totalIfIndexed(id)) === null) await rebuildIndex(id, signal);
  const after: number[] = [];
  for (let start = 0; start < unopened.length && !signal.aborted; start += MOST_TABS)
    after.push(...(await fetchFolders(unopened.slice(start, start + MOST_TABS), signal)));
  return unopened.filter((_, index) => after[index] === 0);
}

/** Has Thunderbird fetch these folders from their server. Returns their sizes. */
export async function fetchFolders(folderIds: readonly string[], signal?: AbortSignal): Promise<number[]> {
  const before = await Promise.all(folderIds.map(sizeOf));
  const downloads = (): Promise<number[]> =>
    Promise.all(folderIds.map((id, index) => sizeAfterDownload(id, before[index] ?? 0, signal)));
  // Without a main window no folder can be opened. The page then asks the user to.
  return whileOpen(folderIds, downloads).catch(() => before);
}

export async function onServers(folderIds: readonly string[]): Promise<string[]> {
  const remote = (await knownAccounts()).filter(({ type }) => !LOCAL_TYPES.includes(type));
  return folderIds.filter((id) => remote.some(({ folders }) => folders.some((each) => each.id === id)));
}

async function rebuildIndex(folderId: string, signal: AbortSignal): Promise<void> {
  const latest = Date.now() + LONGEST_WAIT_MS;
  const rebuilt = async (): Promise<void> => {
    while ((await totalIfIndexed(folderId)) === null && Date.now() < latest && !signal.aborted)
      await pause(POLL_MS);
  };
  // Opening it may be reported as a failure, and start the rebuilding all the same.
  await whileOpen([folderId], rebuilt).catch(rebuilt);
}

async function sizeAfterDownload(folderId: string, before: number, signal?: AbortSignal): Promise<number> {
  const latest = Date.now() + LONGEST_WAIT_MS;
  let size = before;
  for (let end = Date.now() + SILENCE_MS.atFirst; Date.now() < Math.min(end, latest) && !signal?.aborted; ) {
    await pause(POLL_MS);
    const now = await sizeOf(folderId);
    if (now !== size) end = Date.now() + SILENCE_MS.later;
    size = now;
  }
  return size;
}

export async function fetchedMessages(folderIds: readonly string[]): Promise<number> {
  return (await Promise.all(folderIds.map(sizeOf))).reduce((sum, size) => sum + size, 0);
}

/** A folder's count includes mail that the server has only told of. */
async function sizeOf(folderId: string): Promise<number> {
  const { total } = await folderCounts(folderId);
  if (total > 0) for await (const page of pagesIn(folderId, 1)) return page.length > 0 ? total : 0;
  return 0;
}

/**
 * Shows each folder in a tab behind the user's until `task` ends. No API fetches a folder from its server,
 * but showing it does.
 */
async function whileOpen<Result>(folderIds: readonly string[], task: () => Promise<Result>): Promise<Result> {
  const { tabs } = messenger;
  const opened: number[] = [];
  const openAll = async (): Promise<void> => {
    const inFront = await withTimeLimit(tabs.query({ active: true }));
    for (const displayedFolderId of folderIds) {
      const { tabId, windowId } = await openMailTab(displayedFolderId);
      opened.push(tabId);
      const usersTab = inFront.find((each) => each.windowId === windowId)?.id;
      if (usersTab !== undefined) await withTimeLimit(tabs.update(usersTab, { active: true }));
    }
  };
  try {
    const turn = opening.then(openAll);
    opening = turn.catch(() => undefined);
    await turn;
    return await task();
  } finally {
    // The user may have closed one.
    await Promise.allSettled(opened.map((tabId) => withTimeLimit(tabs.remove(tabId))));
  }
}

export async function isInFront(): Promise<boolean> {
  return (await withTimeLimit(messenger.windows.getAll())).some(({ focused }) => focused);
}

export async function openMailTab(displayedFolderId?: string): Promise<{ tabId: number; windowId: number }> {
  const { mailTabs, tabs } = messenger;
  const ids = async (): Promise<number[]> =>
    (await withTimeLimit(tabs.query({ type: "mail" }))).flatMap(({ id }) => id ?? []);
  const before = await ids();
  // The type package has the names of Manifest V2.
  const tab = await withTimeLimit(mailTabs.create({ displayedFolderId } as object)).catch(
    async (error: unknown) => {
      // For a folder with a stale index the call fails after the tab has opened.
      await withTimeLimit(tabs.remove((await ids()).filter((id) => !before.includes(id))));
      throw error;
    },
  );
  return tab as unknown as { tabId: number; windowId: number };
}
