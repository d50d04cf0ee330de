// The context menus and the keyboard shortcuts.

import browser from "webextension-polyfill";
import { NO_BUCKET } from "../../engine/buckets/bucket";
import { ChaffError } from "../../engine/chaff-error";
import type { Store } from "../../store/store";
import { describeAction } from "../../texts/undoing";
import type { Message } from "../../thunderbird/messages/message";
import {
  listenToMenus,
  listenToShortcuts,
  type MenuItem,
  retitleMenuItem,
  showMenus,
} from "../../thunderbird/window/menus";
import { selectedMessages } from "../../thunderbird/window/selection";
import { undoDetailsOf } from "../actions/last-action";
import type { Outcome } from "../api";
import { openBlockDialog } from "../blocking/block";
import { startPreview } from "../new-mail/preview";
import { getSession, setSession } from "../runtime/session";
import { reportingErrors, unattendedInOrder, withStore } from "../runtime/tasks";
import { text } from "../runtime/text";
import { listSenders } from "../teaching/senders";
import { teach } from "../teaching/teach";
import { undoLastAction } from "../teaching/undo";

type MessageCommand = (store: Store, messages: Message[]) => Promise<Outcome>;

const BUCKET_PREFIX = "bucket-";

const MESSAGE_COMMANDS = {
  menuJunk: (store, messages) =>
    teach(
      store,
      messages.map((message) => ({ message, label: "junk" })),
    ),
  menuGood: (store, messages) =>
    teach(
      store,
      messages.map((message) => ({ message, label: "good" })),
    ),
  menuBlock: async (_, [message]) => {
    if (message) await openBlockDialog(message);
    return { done: 0, failures: [] };
  },
  menuAllowSender: (store, messages) => listSenders(store, messages, "allow", "address"),
  menuAllowDomain: (store, messages) => listSenders(store, messages, "allow", "domain"),
  menuDenySender: (store, messages) => listSenders(store, messages, "deny", "address"),
  menuDenyDomain: (store, messages) => listSenders(store, messages, "deny", "domain"),
  menuUndo: undoIfAny,
} satisfies Record<string, MessageCommand>;

const FOLDER_COMMANDS = {
  menuFilterFolder: async (folderId) => {
    await withStore((store) => startPreview(store, folderId));
    await openOptions("preview");
  },
  menuTrainFolder: (folderId) => openOptions(`training?folder=${encodeURIComponent(folderId)}`),
} satisfies Record<string, (folderId: string) => Promise<void>>;

const SHORTCUTS: Record<string, MessageCommand> = {
  junk: MESSAGE_COMMANDS.menuJunk,
  good: MESSAGE_COMMANDS.menuGood,
  undo: MESSAGE_COMMANDS.menuUndo,
};

export async function openOptions(route: string): Promise<void> {
  await browser.tabs.create({ url: browser.runtime.getURL(`ui/options/options.html#${route}`) });
}

export async function refreshMenus({ buckets }: Store): Promise<void> {
  // A menu that is opened during a rebuild would be empty, so they are rebuilt only when they change.
  const shown = JSON.stringify(buckets.map(({ id, name }) => [id, name]));
  if ((await getSession("menus")) === shown) return;
  await setSession("menus", shown);
  const items = (
    commands: typeof MESSAGE_COMMANDS | typeof FOLDER_COMMANDS,
    on: MenuItem["on"],
  ): MenuItem[] =>
    (Object.keys(commands) as (keyof typeof MESSAGE_COMMANDS)[]).map((id) => ({ id, title: text(id), on }));
  const parent: MenuItem = { id: "menuBucket", title: text("menuBucket"), on: "messages" };
  const bucketItems = [...buckets, { id: NO_BUCKET, name: text("noBucket") }].map(({ id, name }) => ({
    ...parent,
    id: BUCKET_PREFIX + id,
    title: name,
    parentId: parent.id,
  }));
  const forMessages = items(MESSAGE_COMMANDS, "messages");
  if (buckets.length > 0) forMessages.splice(2, 0, parent, ...bucketItems);
  await showMenus([...forMessages, ...items(FOLDER_COMMANDS, "folder")]);
}

/** The menu's Undo names what it would take back. */
export async function refreshUndoItem(store: Store): Promise<void> {
  const last = await undoDetailsOf(store, await store.database.getMeta("lastAction"));
  await retitleMenuItem("menuUndo", last ? text("undoAction", describeAction(last)) : text("menuUndo"));
}

export function listenToCommands(): void {
  listenToShortcuts((name) => run(SHORTCUTS[name], selectedMessages()));
  listenToMenus(({ id, messages, folderId }) => {
    if (id in FOLDER_COMMANDS)
      void reportingErrors(FOLDER_COMMANDS[id as keyof typeof FOLDER_COMMANDS](folderId ?? ""));
    else
      run(
        id.startsWith(BUCKET_PREFIX)
          ? bucketCommand(id)
          : MESSAGE_COMMANDS[id as keyof typeof MESSAGE_COMMANDS],
        messages,
      );
  });
}

function bucketCommand(id: string): MessageCommand {
  const chosen = Number(id.slice(BUCKET_PREFIX.length));
  const bucketId = chosen === NO_BUCKET ? null : chosen;
  return (store, messages) =>
    teach(
      store,
      messages.map((message) => ({ message, bucketId })),
    );
}

async function undoIfAny(store: Store): Promise<Outcome> {
  return (await store.database.getMeta("lastAction")) ? undoLastAction(store) : { done: 0, failures: [] };
}

/** No page is open to show a failure, so the toolbar does. */
function run(command: MessageCommand | undefined, messages: Promise<Message[]>): void {
  if (!command) return;
  void unattendedInOrder(async (store) => {
    const [failure] = (await command(store, await messages)).failures;
    if (failure) throw new ChaffError(failure.code, failure.detail);
  });
}
