// The list of good-looking mail in the junk folders.

import { ChaffError } from "../../engine/chaff-error";
import type { HistoryRow } from "../../engine/history/history-row";
import { refOf } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import { isWithChaff } from "../../engine/trails/own-acts";
import { isLikeRescued } from "../../store/history/history";
import type { MaybeNotJunk } from "../../store/mail-state/server-junk";
import type { Store } from "../../store/store";
import { locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { broadcastChange } from "../runtime/changes";
import { misfiledMail } from "../training/misfiled";

const MOST_LISTED = 200;
const KEEP_DAYS = 30;

/** Newest first. A message that the user has answered is only hidden, so that undoing the answer lists it again. */
export async function maybeNotJunk(store: Store): Promise<MaybeNotJunk[]> {
  const all = (await store.database.getMeta("maybeNotJunk")) ?? [];
  const rows = await store.history.byIdentity(all.map(({ identity }) => identity));
  const open = all.filter(({ message, taught = null }, index) => {
    const own = rows[index] ?? [];
    const isOpen = (row: HistoryRow): boolean =>
      row.place.folderId === message.folderId && row.taught === taught;
    return own.length === 0 || own.some(isOpen);
  });
  const oldest = Date.now() - KEEP_DAYS * DAY_MS;
  const likeRescued = (await store.history.latest("likeRescued", MOST_LISTED))
    .map(entryOfRow)
    .filter(({ foundAt }) => foundAt >= oldest);
  return [...likeRescued, ...open].sort((a, b) => b.time - a.time);
}

function entryOfRow({
  identity,
  place,
  sender,
  subject,
  time,
  rating,
  sketch,
  likeRescuedAt = 0,
}: HistoryRow): MaybeNotJunk {
  const found = { foundAt: likeRescuedAt, rating, reason: { kind: "likeRescued" } } as const;
  return { identity, message: place, sender, subject, sketch, time: place.time ?? time, ...found };
}

export async function listedMessage(store: Store, identity: string): Promise<Message | null> {
  const entry = (await maybeNotJunk(store)).find((each) => each.identity === identity);
  if (!entry) throw new ChaffError("messageMissing");
  return (await locate([entry.message]))[0] ?? null;
}

/** What training has listed as misfiled is not listed twice. */
export async function addToMaybeNotJunk(store: Store, found: readonly MaybeNotJunk[]): Promise<void> {
  const misfiled = new Set((await misfiledMail(store)).map(({ identity }) => identity));
  await edit(store, (all) => [...found, ...all].filter(({ identity }) => !misfiled.has(identity)));
}

/** For good mail that another program has put in a junk folder before anyone read it. */
export async function askAboutJunked(
  store: Store,
  junked: readonly { message: Message; historyId: number }[],
): Promise<void> {
  if (junked.length === 0) return;
  const rows = await store.history.get(junked.map(({ historyId }) => historyId));
  const entries = junked.flatMap(({ message }, index): MaybeNotJunk[] => {
    const row = rows[index];
    if (!row) return [];
    const { identity, sender, subject, rating, sketch, taught } = row;
    const reason = taught ? ({ kind: "taught" } as const) : row.reason;
    const times = { time: message.time, foundAt: Date.now() };
    return [{ identity, message: refOf(message), sender, subject, rating, reason, sketch, taught, ...times }];
  });
  await addToMaybeNotJunk(store, entries);
}

export async function dismissMaybeNotJunk(store: Store, identities: readonly string[]): Promise<void> {
  const ids = (await store.history.byIdentity(identities)).flat().map(({ id }) => id);
  const offered = await store.history.edit(ids, (row) => isLikeRescued(row) && { likeRescuedAt: undefined });
  if (offered.length > 0) broadcastChange("history");
  await edit(store, (all) => all.filter(({ identity }) => !identities.includes(identity)));
}

/** Drops what has left the folder, and what has waited too long. */
export async function tidyMaybeNotJunk(store: Store, folderId: string): Promise<void> {
  const listed = (await maybeNotJunk(store)).filter(({ message }) => message.folderId === folderId);
  const gone: string[] = [];
  // One by one, since a search for many at once lists the whole folder.
  for (const { identity, message } of listed) {
    if ((await locate([message]))[0]) continue;
    // An Undo lists it again before Chaff has moved it back.
    if (!(await store.trails.get([message.fingerprint])).some(isWithChaff)) gone.push(identity);
  }
  await dismissMaybeNotJunk(store, gone);
}

async function edit(store: Store, change: (all: MaybeNotJunk[]) => MaybeNotJunk[]): Promise<void> {
  const { database, settings } = store;
  const oldest = Date.now() - Math.min(KEEP_DAYS, settings.historyDays) * DAY_MS;
  const changed = await database.atomically(async () => {
    const before = (await database.getMeta("maybeNotJunk")) ?? [];
    const distinct = new Map(change(before).map((entry) => [entry.identity, entry]));
    const after = [...distinct.values()]
      .filter(({ foundAt }) => foundAt >= oldest)
      .sort((a, b) => b.time - a.time)
      .slice(0, MOST_LISTED);
    if (after.length === before.length && after.every((entry, index) => entry === before[index]))
      return false;
    await database.putMeta("maybeNotJunk", after);
    return true;
  });
  if (changed) broadcastChange("history");
}
