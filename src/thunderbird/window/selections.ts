// Which messages the user has, or just had, selected. Thunderbird's events do not say who acted, but a
// person nearly always selects a message first.
import type { Message, MessageRef } from "../../engine/mail/message-ref";
import type { Mark } from "../../engine/trails/trail";
import { ONE_CLICK_MS, SELECTION_GRACE_MS } from "../../engine/trails/windows";
import type { Move, Moves, Update } from "../../pipeline/mail-host";
import { pause } from "../clock";
import { allOf, startOf } from "../messages/queries";
import { getSession, setSession } from "../session";
import { withTimeLimit } from "../time-limit";

/** What the user had before them when an event came. */
interface SelectionState {
  wasSelected(message: MessageRef): boolean;
  shownFolderIds: readonly string[];
}

const MOST_PLACES = 8;

/** When each recently selected message stopped being so. */
const releasedAt = new Map<string, number>();
/** What is selected in each list or message pane. It outlasts a suspension of the script. */
let selections: Promise<Map<string, string[]>> | undefined;
let noted: Promise<unknown> = Promise.resolve();

const keyOf = ({ folderId, fingerprint }: MessageRef): string => `${fingerprint} ${folderId}`;

/** The updates of the click that is being heard. */
let updates: Omit<Update, "isSelected">[] = [];

/** Thunderbird takes a millisecond to hand over each message, and a selection can be a whole folder. */
export const MOST_SELECTED = 1000;

export function noteSelection(place: string, messages: Promise<readonly MessageRef[]>): Promise<void> {
  const noting = noted.then(async () => {
    const [all, selected] = await Promise.all([currentSelections(), messages]);
    const now = Date.now();
    for (const [key, time] of releasedAt) if (time < now - 10 * SELECTION_GRACE_MS) releasedAt.delete(key);
    for (const key of all.get(place) ?? []) releasedAt.set(key, now);
    all.delete(place);
    all.set(place, selected.map(keyOf));
    for (const oldest of [...all.keys()].slice(0, -MOST_PLACES)) all.delete(oldest);
    await setSession("selections", [...all]);
  });
  noted = noting.catch(() => undefined);
  return noting;
}

/** `waitMs` leaves time for a selection event that is still on its way. */
async function selectionStateNow(waitMs: number): Promise<SelectionState> {
  const time = Date.now();
  const [live, shown] = await Promise.all([startOfSelection(), shownFolderIds(), pause(waitMs)]);
  await noted;
  const released = [...releasedAt].filter(([, at]) => at >= time - SELECTION_GRACE_MS).map(([key]) => key);
  const keys = new Set([
    ...[...(await currentSelections()).values()].flat(),
    ...released,
    ...live.map(keyOf),
  ]);
  return { wasSelected: (message) => keys.has(keyOf(message)), shownFolderIds: shown };
}

/** Call as the event comes. */
export async function withHand(list: Promise<Move[]>): Promise<Moves> {
  const [moves, { wasSelected, shownFolderIds }] = await Promise.all([list, selectionStateNow(0)]);
  const sources = moves.map(({ from }) => from);
  const isDraggable =
    sources.length === 1 && sources.every(({ folderId }) => shownFolderIds.includes(folderId));
  const selected = sources.filter(wasSelected).length;
  // Of a very large selection only the start is known.
  const isSelection = selected >= Math.min(sources.length, MOST_SELECTED);
  return { moves, hand: isSelection ? "selected" : selected > 0 || isDraggable ? "draggable" : "none" };
}

/** For the first update of a click, gives all of them. The others give nothing. */
export function updatesOfClick(message: Message, marks: Mark[]): Promise<Update[]> | undefined {
  if (updates.push({ message, marks }) > 1) return undefined;
  const gathered = updates;
  return selectionStateNow(ONE_CLICK_MS)
    .finally(() => {
      updates = [];
    })
    .then(({ wasSelected }) => gathered.map((each) => ({ ...each, isSelected: wasSelected(each.message) })));
}

function currentSelections(): Promise<Map<string, string[]>> {
  selections ??= getSession("selections").then((stored) => new Map(stored));
  return selections;
}

/** In the front window's tab. Empty where that tab shows no message. */
export async function displayedMessages(): Promise<Message[]> {
  const list = await withTimeLimit(messenger.messageDisplay.getDisplayedMessages()).catch(() => null);
  return list ? allOf(list) : [];
}

/** The rows selected in the front window's tab or, in a tab without rows, its open message. */
export async function selectedMessages(): Promise<Message[]> {
  const list = await withTimeLimit(messenger.mailTabs.getSelectedMessages()).catch(() => null);
  return list?.messages.length ? allOf(list) : displayedMessages();
}

/** As `selectedMessages`, but only the start of a very large selection. It never fails. */
function startOfSelection(): Promise<Message[]> {
  return withTimeLimit(messenger.mailTabs.getSelectedMessages())
    .then((list) => (list.messages.length > 0 ? startOf(list, MOST_SELECTED) : displayedMessages()))
    .catch(() => displayedMessages().catch(() => []));
}

/** The folders that the front tab of each window lists. It never fails. */
async function shownFolderIds(): Promise<string[]> {
  const tabs = await withTimeLimit(messenger.mailTabs.query({ active: true })).catch(() => []);
  return tabs.flatMap(({ displayedFolder }) => displayedFolder?.id ?? []);
}
