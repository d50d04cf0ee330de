// The list of good-looking mail in the junk folders.

import type { HistoryRow } from "../../engine/history/history-row";
import { type Message, refOf } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import { isWithChaff } from "../../engine/trails/own-acts";
import { isLikeRescued } from "../history-views";
import type { Pipeline } from "../pipeline";
import type { MaybeNotJunk } from "../rows";
import { misfiledMail } from "./misfiled";

const MOST_LISTED = 200;
const KEEP_DAYS = 30;

/** Newest first. A message that the user has answered is only hidden, so that undoing the answer lists it again. */
export async function maybeNotJunk({ records, clock }: Pipeline): Promise<MaybeNotJunk[]> {
  const all = (await records.getMeta("maybeNotJunk")) ?? [];
  const rows = await records.history.byIdentity(all.map(({ identity }) => identity));
  const open = all.filter(({ message, taught = null }, index) => {
    const own = rows[index] ?? [];
    const isOpen = (row: HistoryRow): boolean =>
      row.place.folderId === message.folderId && row.taught === taught;
    return own.length === 0 || own.some(isOpen);
  });
  const oldest = clock.now() - KEEP_DAYS * DAY_MS;
  const likeRescued = (await records.history.latest("likeRescued", MOST_LISTED))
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

/** What training has listed as misfiled is not listed twice. */
export async function addToMaybeNotJunk(pipeline: Pipeline, found: readonly MaybeNotJunk[]): Promise<void> {
  const misfiled = new Set((await misfiledMail(pipeline)).map(({ identity }) => identity));
  await edit(pipeline, (all) => [...found, ...all].filter(({ identity }) => !misfiled.has(identity)));
}

/** For good mail that another program has put in a junk folder before anyone read it. */
export async function askAboutJunked(
  pipeline: Pipeline,
  junked: readonly { message: Message; historyId: number }[],
): Promise<void> {
  if (junked.length === 0) return;
  const rows = await pipeline.records.history.get(junked.map(({ historyId }) => historyId));
  const entries = junked.flatMap(({ message }, index): MaybeNotJunk[] => {
    const row = rows[index];
    if (!row) return [];
    const { identity, sender, subject, rating, sketch, taught } = row;
    const reason = taught ? ({ kind: "taught" } as const) : row.reason;
    const times = { time: message.time, foundAt: pipeline.clock.now() };
    return [{ identity, message: refOf(message), sender, subject, rating, reason, sketch, taught, ...times }];
  });
  await addToMaybeNotJunk(pipeline, entries);
}

export async function dismissMaybeNotJunk(pipeline: Pipeline, identities: readonly string[]): Promise<void> {
  const { records, notify } = pipeline;
  const ids = (await records.history.byIdentity(identities)).flat().map(({ id }) => id);
  const offered = await records.history.edit(
    ids,
    (row) => isLikeRescued(row) && { likeRescuedAt: undefined },
  );
  if (offered.length > 0) notify.changed("history");
  await edit(pipeline, (all) => all.filter(({ identity }) => !identities.includes(identity)));
}

/** Drops what has left the folder, and what has waited too long. */
export async function tidyMaybeNotJunk(pipeline: Pipeline, folderId: string): Promise<void> {
  const listed = (await maybeNotJunk(pipeline)).filter(({ message }) => message.folderId === folderId);
  const gone: string[] = [];
  // One by one, since a search for many at once lists the whole folder.
  for (const { identity, message } of listed) {
    if ((await pipeline.mail.locate([message]))[0]) continue;
    // An Undo lists it again before Chaff has moved it back.
    if (!(await pipeline.records.trails.get([message.fingerprint])).some(isWithChaff)) gone.push(identity);
  }
  await dismissMaybeNotJunk(pipeline, gone);
}

async function edit(
  { records, clock, notify }: Pipeline,
  change: (all: MaybeNotJunk[]) => MaybeNotJunk[],
): Promise<void> {
  const { settings } = records;
  const oldest = clock.now() - Math.min(KEEP_DAYS, settings.historyDays) * DAY_MS;
  const changed = await records.atomically(async () => {
    const before = (await records.getMeta("maybeNotJunk")) ?? [];
    const distinct = new Map(change(before).map((entry) => [entry.identity, entry]));
    const after = [...distinct.values()]
      .filter(({ foundAt }) => foundAt >= oldest)
      .sort((a, b) => b.time - a.time)
      .slice(0, MOST_LISTED);
    if (after.length === before.length && after.every((entry, index) => entry === before[index]))
      return false;
    await records.putMeta("maybeNotJunk", after);
    return true;
  });
  if (changed) notify.changed("history");
}
