import type { Message } from "../engine/mail/message-ref";
import type { Mark } from "../engine/trails/trail";
import type { Move } from "../pipeline/mail-host";
import { noteRead } from "./messages/just-read";
import { toMessage } from "./messages/message";
import { allOf, startOf } from "./messages/queries";
import { MOST_SELECTED } from "./window/selections";

/** Lists come as promises, so that a listener can take its turn before their later pages are read. */
export interface MailListeners {
  arrived(folderId: string, messages: Promise<Message[]>): void;
  moved(moves: Promise<Move[]>): void;
  copied(copies: Promise<Move[]>): void;
  deleted(messages: Promise<Message[]>): void;
  updated(message: Message, marks: Mark[]): void;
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
  // One listener, as Thunderbird builds the message's header anew for each.
  messages.onUpdated.addListener((header, changed, before?: messenger.messages.MessageProperties) => {
    if (changed.read) noteRead(toMessage(header));
    const marks = marksOf(changed, before?.tags ?? []);
    if (marks.length > 0) on.updated(toMessage(header), marks);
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

function marksOf(
  { junk, flagged, tags }: messenger.messages.MessageProperties,
  tagsBefore: string[],
): Mark[] {
  const marks: Mark[] = flagged ? ["starred"] : [];
  if (junk !== undefined) marks.push(`junk ${junk}`);
  for (const tag of tags ?? []) if (!tagsBefore.includes(tag)) marks.push(`tagged ${tag}`);
  for (const tag of tagsBefore) if (tags && !tags.includes(tag)) marks.push(`untagged ${tag}`);
  return marks;
}

/** By Message-ID, as Thunderbird drops repeats from the second list and so puts the two out of step. */
function paired([sources, targets]: [Message[], Message[]]): Move[] {
  const byId = Map.groupBy(targets, ({ headerMessageId }) => headerMessageId);
  return sources.flatMap((from, index) => {
    const namesakes = byId.get(from.headerMessageId) ?? [];
    const to = (namesakes.length > 1 ? namesakes.shift() : namesakes[0]) ?? targets[index];
    return to ? [{ from, to }] : [];
  });
}
