// Which messages the user has, or just had, selected. Thunderbird's events do not say who acted, but a
// person nearly always selects a message first.
import type { MessageRef } from "../../engine/mail/message-ref";
import { getSession, setSession } from "../runtime/session";

/** The selection may have moved on by the time an event is heard. */
const GRACE_MS = 5000;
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
    for (const [key, time] of releasedAt) if (time < now - 10 * GRACE_MS) releasedAt.delete(key);
    for (const key of all.get(place) ?? []) releasedAt.set(key, now);
    all.delete(place);
    all.set(place, selected.map(keyOf));
    for (const oldest of [...all.keys()].slice(0, -MOST_PLACES)) all.delete(oldest);
    await setSession("selections", [...all]);
  });
  noted = noting.catch(() => undefined);
  return noting;
}

/** A test for having been selected at about `time`. `live` is what Thunderbird said then, when asked. */
export async function selectedAround(
  time: number,
  live: readonly MessageRef[],
): Promise<(message: MessageRef) => boolean> {
  await noted;
  const released = [...releasedAt].filter(([, at]) => at >= time - GRACE_MS).map(([key]) => key);
  const keys = new Set([
    ...[...(await currentSelections()).values()].flat(),
    ...released,
    ...live.map(keyOf),
  ]);
  return (message) => keys.has(keyOf(message));
}

function currentSelections(): Promise<Map<string, string[]>> {
  selections ??= getSession("selections").then((stored) => new Map(stored));
  return selections;
}
