// The context menus and the keyboard shortcuts.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { ChaffError } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import { inTurn } from "../../pipeline/common/tasks";
import { startPreview } from "../../pipeline/filtering/preview";
import { undoDetailsOf } from "../../pipeline/learning/last-action";
import { listSenders } from "../../pipeline/learning/list-edits";
import { teachAll } from "../../pipeline/learning/teach";
import { undoLastAction } from "../../pipeline/learning/undo";
import type { InTurn } from "../../pipeline/pipeline";
import type { Store } from "../../store/store";
import { t } from "../../texts/translate";
import { describeAction } from "../../texts/undoing";
import { getSession, setSession } from "../../thunderbird/session";
import {
  listenToMenus,
  listenToShortcuts,
  type MenuItem,
  retitleMenuItem,
  showMenus,
} from "../../thunderbird/window/menus";
import { selectedMessages } from "../../thunderbird/window/selections";
import type { Outcome } from "../api";
import type { AddOn } from "../runtime/add-on";
import { onPipeline, reportingErrors, withPipeline } from "../runtime/open-pipeline";
import { openBlockDialog, openOptions } from "./open-pages";

type MessageCommand = (turn: InTurn, messages: Message[]) => Promise<Outcome>;

const BUCKET_PREFIX = "bucket-";

const MESSAGE_COMMANDS = {
  menuJunk: (pipeline, messages) => teachAll(pipeline, messages, { label: "junk" }),
  menuGood: (pipeline, messages) => teachAll(pipeline, messages, { label: "good" }),
  menuBlock: async (_, [message]) => {
    if (message) await openBlockDialog(message);
    return { done: 0, failures: [] };
  },
  menuAllowSender: (pipeline, messages) => listSenders(pipeline, messages, "allow", "address"),
  menuAllowDomain: (pipeline, messages) => listSenders(pipeline, messages, "allow", "domain"),
  menuDenySender: (pipeline, messages) => listSenders(pipeline, messages, "deny", "address"),
  menuDenyDomain: (pipeline, messages) => listSenders(pipeline, messages, "deny", "domain"),
  menuUndo: undoIfAny,
} satisfies Record<string, MessageCommand>;

const FOLDER_COMMANDS = {
  menuFilterFolder: async (folderId) => {
    await withPipeline((store) => startPreview(store, folderId));
    await openOptions("preview");
  },
  menuTrainFolder: (folderId) => openOptions(`training?folder=${encodeURIComponent(folderId)}`),
} satisfies Record<string, (folderId: string) => Promise<void>>;

const SHORTCUTS: Record<string, MessageCommand> = {
  junk: MESSAGE_COMMANDS.menuJunk,
  good: MESSAGE_COMMANDS.menuGood,
  undo: MESSAGE_COMMANDS.menuUndo,
};

export async function refreshMenus({ buckets }: Store): Promise<void> {
  // A menu that is opened during a rebuild would be empty, so they are rebuilt only when they change.
  const shown = JSON.stringify(buckets.map(({ id, name }) => [id, name]));
  if ((await getSession("menus")) === shown) return;
  await setSession("menus", shown);
  const items = (
    commands: typeof MESSAGE_COMMANDS | typeof FOLDER_COMMANDS,
    on: MenuItem["on"],
  ): MenuItem[] =>
    (Object.keys(commands) as (keyof typeof MESSAGE_COMMANDS)[]).map((id) => ({ id, title: t(id), on }));
  const parent: MenuItem = { id: "menuBucket", title: t("menuBucket"), on: "messages" };
  const bucketItems = [...buckets, { id: NO_BUCKET, name: t("noBucket") }].map(({ id, name }) => ({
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
export async function refreshUndoItem({ records }: AddOn): Promise<void> {
  const last = await undoDetailsOf(records, await records.getMeta("lastAction"));
  await retitleMenuItem("menuUndo", last ? t("undoAction", describeAction(last)) : t("menuUndo"));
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
  return (turn, messages) => teachAll(turn, messages, { bucketId });
}

async function undoIfAny(pipeline: InTurn): Promise<Outcome> {
  return (await pipeline.records.getMeta("lastAction"))
    ? undoLastAction(pipeline)
    : { done: 0, failures: [] };
}

/** No page is open to show a failure, so the toolbar does. */
function run(command: MessageCommand | undefined, messages: Promise<Message[]>): void {
  if (!command) return;
  void onPipeline((pipeline) =>
    inTurn(pipeline, async (turn) => {
      const [failure] = (await command(turn, await messages)).failures;
      if (failure) throw new ChaffError(failure.code, failure.detail);
    }),
  );
}
