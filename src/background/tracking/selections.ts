// Which messages the user has, or just had, selected. Thunderbird's events do not say who acted, but a
// person nearly always selects a message first.

import type { MessageRef } from "../../engine/mail/message-ref";
import { SELECTION_GRACE_MS } from "../../engine/trails/windows";
import { shownFolderIds, startOfSelection } from "../../thunderbird/window/selection";
import { pause } from "../runtime/keep-awake";
import { getSession, setSession } from "../runtime/session";

/** What the user had before them when an event came. */
export interface SelectionState {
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
export async function selectionStateNow(waitMs: number): Promise<SelectionState> {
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

function currentSelections(): Promise<Map<string, string[]>> {
  selections ??= getSession("selections").then((stored) => new Map(stored));
  return selections;
}
