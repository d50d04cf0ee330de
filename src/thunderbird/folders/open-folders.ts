import { withTimeLimit } from "../time-limit";

/** One at a time, or the second would take the first's tab for the user's. */
let opening: Promise<void> = Promise.resolve();

/**
 * Shows each folder in a tab behind the user's until `task` ends. No API fetches a folder from its server,
 * but showing it does.
 */
export async function whileOpen<Result>(
  folderIds: readonly string[],
  task: () => Promise<Result>,
): Promise<Result> {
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
