// All that waits for the user's answer, as one list with one count.

import { groupBy } from "../../engine/group-by";
import { groupNearCopies } from "../../engine/likeness/sketch";
import { matcherOf, searchTextOf } from "../history-views";
import type { Pipeline } from "../pipeline";
import type { Page, Span } from "../results";
import { maybeNotJunk } from "./maybe-not-junk";
import { misfiledMail } from "./misfiled";
import type { QueueItem, QueueKind, QueueQuery, QueueRow } from "./results";

type Source = "history" | "maybeNotJunk" | "misfiled";

/** Good mail that may be lost comes first. */
export const QUEUE_KINDS: readonly QueueKind[] = [
  "maybe-not-junk",
  "misfiled-junk",
  "unsure",
  "misfiled-good",
];

/** Grouping is done for each count, which must stay cheap in a flood. Older mail joins as the newer is answered. */
const MOST_GROUPED = 500;

export async function queuePage(
  pipeline: Pipeline,
  { offset, limit, ...query }: QueueQuery & Span,
): Promise<Page<QueueRow>> {
  const all = await questions(pipeline, query);
  return { total: all.length, rows: all.slice(offset, offset + limit).map(rowOf) };
}

export async function queueLength(pipeline: Pipeline): Promise<number> {
  return (await questions(pipeline, { search: "" })).length;
}

async function questions(
  pipeline: Pipeline,
  { kinds = [...QUEUE_KINDS], search }: QueueQuery,
): Promise<QueueItem[][]> {
  const items = (await Promise.all([maybeGood(pipeline), misfiled(pipeline), unsure(pipeline)])).flat();
  const matches = matcherOf(search);
  return QUEUE_KINDS.filter((kind) => kinds.includes(kind)).flatMap((kind) => {
    const oldestFirst = items.filter((item) => item.kind === kind).reverse();
    // An impostor copies honest mail, and must not get its answer.
    const alike = groupBy(oldestFirst, ({ isWarnedOf }) => isWarnedOf).values();
    const places = new Map(oldestFirst.map((item, place) => [item, place]));
    const placeOf = ([newest]: QueueItem[]): number => places.get(newest as QueueItem) ?? 0;
    return [...alike]
      .flatMap((each) => [
        ...each.slice(0, -MOST_GROUPED).map((item) => [item]),
        ...groupNearCopies(each.slice(-MOST_GROUPED)),
      ])
      .map((group) => group.reverse())
      .filter((group) => !search.trim() || group.some((item) => matches(searchTextOf(item))))
      .sort((a, b) => placeOf(b) - placeOf(a));
  });
}

function rowOf(group: QueueItem[]): QueueRow {
  const { kind, sender, subject, time, rating, reason } = group[0] as QueueItem;
  const distinct = (field: "key" | "sender" | "folderId"): string[] => [
    ...new Set(group.map((item) => item[field])),
  ];
  const ofAll = { keys: distinct("key"), senders: distinct("sender"), folderIds: distinct("folderId") };
  return { kind, sender, subject, time, rating, reason, ...ofAll };
}

async function maybeGood(pipeline: Pipeline): Promise<QueueItem[]> {
  return (await maybeNotJunk(pipeline)).map((entry) => ({
    ...entry,
    key: keyOf("maybeNotJunk", entry.identity),
    kind: "maybe-not-junk",
    folderId: entry.message.folderId,
  }));
}

async function misfiled(pipeline: Pipeline): Promise<QueueItem[]> {
  return (await misfiledMail(pipeline)).map((entry) => ({
    ...entry,
    key: keyOf("misfiled", entry.identity),
    kind: `misfiled-${entry.filedAs}`,
    folderId: entry.message.folderId,
    rating: null,
    reason: null,
  }));
}

/** The count is asked for after every change, and what it needs of a waiting row stays the same. */
async function unsure(pipeline: Pipeline): Promise<QueueItem[]> {
  const ids = await pipeline.records.history.ids({ show: "waiting", search: "" });
  const known = new Map(pipeline.unsureItems);
  for (const row of await pipeline.records.history.existing(ids.filter((id) => !known.has(id)))) {
    const { id, sender, subject, time, rating, reason, sketch, originFolderId, warnings = [] } = row;
    const shown = { sender, subject, time, rating, reason, sketch, folderId: originFolderId };
    known.set(id, { ...shown, key: keyOf("history", id), kind: "unsure", isWarnedOf: warnings.length > 0 });
  }
  const waiting = new Map(ids.flatMap((id) => (known.has(id) ? [[id, known.get(id) as QueueItem]] : [])));
  pipeline.unsureItems = waiting;
  return [...waiting.values()];
}

/** A queued message goes by the list that holds it and its name there. */
export function keyOf(source: Source, name: string | number): string {
  return `${source}:${name}`;
}

export function namesIn(source: Source, keys: readonly string[]): string[] {
  const prefix = keyOf(source, "");
  return keys.flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []));
}
