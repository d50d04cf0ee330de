import { type Message, toMessage } from "./message";
import { allOf } from "./messages";
import { claim } from "./own-actions";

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
}

/** Lists come as promises, so that a listener can take its turn before their later pages are read. */
export interface MailListeners {
  arrived(folderId: string, messages: Promise<Message[]>): void;
  moved(moves: Promise<Move[]>): void;
  copied(copies: Promise<Message[]>): void;
  deleted(messages: Promise<Message[]>): void;
  updated(update: Update): void;
  displayed(tabId: number | undefined, messages: Promise<Message[]>): void;
  countsChanged(folderId: string): void;
  foldersChanged(): void;
}

/** Call while the script first runs: only such listeners wake it from suspension. */
export function listenToMail(on: MailListeners): void {
  const { messages, messageDisplay, folders, accounts } = messenger;
  messages.onNewMailReceived.addListener((folder, list) => on.arrived(folder.id ?? "", allOf(list)));
  messages.onMoved.addListener((from, to) => on.moved(Promise.all([allOf(from), allOf(to)]).then(paired)));
  messages.onCopied.addListener((_, copies) => on.copied(allOf(copies)));
  messages.onDeleted.addListener((list) => on.deleted(allOf(list)));
  messages.onUpdated.addListener(async (header, changed, before?: messenger.messages.MessageProperties) => {
    const message = toMessage(header);
    const update: Update = { message, junk: undefined, starred: changed.flagged === true, addedTags: [] };
    if (changed.junk !== undefined && !(await claim(message, `junk ${changed.junk}`)))
      update.junk = changed.junk;
    for (const tag of changed.tags ?? []) {
      if (!before?.tags?.includes(tag) && !(await claim(message, `tagged ${tag}`)))
        update.addedTags.push(tag);
    }
    if (update.junk !== undefined || update.starred || update.addedTags.length > 0) on.updated(update);
  });
  messageDisplay.onMessagesDisplayed.addListener((tab, list) =>
    // Manifest V3 gives a list in pages, not the array that the type package describes.
    on.displayed(tab.id, allOf(list as unknown as messenger.messages.MessageList)),
  );
  folders.onFolderInfoChanged.addListener((folder, { totalMessageCount, unreadMessageCount }) => {
    if ((totalMessageCount ?? unreadMessageCount) !== undefined) on.countsChanged(folder.id ?? "");
  });
  const structure = [
    folders.onCreated,
    folders.onDeleted,
    folders.onRenamed,
    folders.onMoved,
    folders.onUpdated,
  ];
  for (const event of [...structure, accounts.onCreated, accounts.onDeleted, accounts.onUpdated]) {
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
    pairs.map(async ({ from, to }) => ({ from, to, byChaff: await claim(from, `moved to ${to.folderId}`) })),
  );
}
