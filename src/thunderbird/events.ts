import { type Message, toMessage } from "./messages/message";
import { matchOwnAction } from "./messages/own-actions";
import { allOf, startOf } from "./messages/queries";
import { MOST_SELECTED } from "./window/selection";

export interface Move {
  from: Message;
  to: Message;
  byChaff: boolean;
}

/** A change that was not Chaff's own. */
export interface Update {
  message: Message;
  junk: boolean | undefined;
  starred: boolean;
  addedTags: string[];
  removedTags: string[];
}

/** Lists come as promises, so that a listener can take its turn before their later pages are read. */
export interface MailListeners {
  arrived(folderId: string, messages: Promise<Message[]>): void;
  moved(moves: Promise<Move[]>): void;
  /** A copy is `byChaff` where Chaff had asked for a move. */
  copied(copies: Promise<Move[]>): void;
  deleted(messages: Promise<Message[]>): void;
  updated(update: Update): void;
  selected(tabId: number | undefined, messages: Promise<Message[]>): void;
  displayed(tabId: number | undefined, messages: Promise<Message[]>): void;
  countsChanged(folderId: string): void;
  /** Also for a folder that was moved. `foldersChanged` follows. */
  folderRenamed(oldId: string, newId: string): void;
  foldersChanged(createdId?: string): void;
}

/** Call while the script first runs: only such listeners wake it from suspension. */
export function listenToMail(on: MailListeners): void {
  const { messages, messageDisplay, mailTabs, folders, accounts } = messenger;
  // `true` asks for all folders, so also for the junk folders.
  messages.onNewMailReceived.addListener((folder, list) => on.arrived(folder.id ?? "", allOf(list)), true);
  messages.onMoved.addListener((from, to) => on.moved(Promise.all([allOf(from), allOf(to)]).then(paired)));
  messages.onCopied.addListener((from, to) => on.copied(Promise.all([allOf(from), allOf(to)]).then(paired)));
  messages.onDeleted.addListener((list) => on.deleted(allOf(list)));
  messages.onUpdated.addListener(async (header, changed, before?: messenger.messages.MessageProperties) => {
    const message = toMessage(header);
    const update: Update = {
      message,
      junk: undefined,
      starred: changed.flagged === true,
      addedTags: [],
      removedTags: [],
    };
    if (changed.junk !== undefined && !(await matchOwnAction(message, `junk ${changed.junk}`)))
      update.junk = changed.junk;
    for (const tag of changed.tags ?? []) {
      if (!before?.tags?.includes(tag) && !(await matchOwnAction(message, `tagged ${tag}`)))
        update.addedTags.push(tag);
    }
    for (const tag of before?.tags ?? []) {
      if (changed.tags?.includes(tag) === false && !(await matchOwnAction(message, `untagged ${tag}`)))
        update.removedTags.push(tag);
    }
    const tagChanges = update.addedTags.length + update.removedTags.length;
    if (update.junk !== undefined || update.starred || tagChanges > 0) on.updated(update);
  });
  mailTabs.onSelectedMessagesChanged.addListener((tab, list) =>
    on.selected(tab.id, startOf(list, MOST_SELECTED)),
  );
  messageDisplay.onMessagesDisplayed.addListener((tab, list) =>
    // Manifest V3 gives a list in pages, not the array that the type package describes.
    on.displayed(tab.id, allOf(list as unknown as messenger.messages.MessageList)),
  );
  folders.onFolderInfoChanged.addListener((folder, { totalMessageCount, unreadMessageCount }) => {
    if ((totalMessageCount ?? unreadMessageCount) !== undefined) on.countsChanged(folder.id ?? "");
  });
  for (const event of [folders.onRenamed, folders.onMoved]) {
    event.addListener((before, after) => {
      if (before.id && after.id) on.folderRenamed(before.id, after.id);
      on.foldersChanged();
    });
  }
  folders.onCreated.addListener(({ id }) => on.foldersChanged(id));
  for (const event of [
    folders.onDeleted,
    folders.onUpdated,
    accounts.onCreated,
    accounts.onDeleted,
    accounts.onUpdated,
  ]) {
    event.addListener(() => on.foldersChanged());
  }
}

/** By Message-ID, as Thunderbird drops repeats from the second list and so puts the two out of step. */
function paired([sources, targets]: [Message[], Message[]]): Promise<Move[]> {
  const byId = Map.groupBy(targets, ({ headerMessageId }) => headerMessageId);
  const pairs = sources.flatMap((from, index) => {
    const namesakes = byId.get(from.headerMessageId) ?? [];
    const to = (namesakes.length > 1 ? namesakes.shift() : namesakes[0]) ?? targets[index];
    return to ? [{ from, to }] : [];
  });
  return Promise.all(
    pairs.map(async ({ from, to }) => ({
      from,
      to,
      byChaff: await matchOwnAction(from, `moved to ${to.folderId}`),
    })),
  );
}
