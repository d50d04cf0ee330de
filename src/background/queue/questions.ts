// All that waits for the user's answer, as one list with one count.
import { groupNearCopies } from "../../engine/likeness/sketch";
import { matcherOf, searchTextOf } from "../../store/history/history";
import type { Store } from "../../store/store";
import type { Page, QueueKind, QueueQuery, QueueRow, Span } from "../api";
import { maybeNotJunk } from "../server-junk/maybe-not-junk";
import { misfiledMail } from "../training/misfiled";
import { keyOf } from "./keys";

interface Item extends Omit<QueueRow, "keys" | "senders" | "folderIds"> {
  key: string;
  folderId: string;
  sketch?: string;
  isWarnedOf?: boolean;
}

/** Good mail that may be lost comes first. */
export const QUEUE_KINDS: readonly QueueKind[] = [
  "maybe-not-junk",
  "misfiled-junk",
  "unsure",
  "misfiled-good",
];

/** Grouping is done for each count, which must stay cheap in a flood. Older mail joins as the newer is answered. */
const MOST_GROUPED = 500;

/** The count is asked for after every change, and what it needs of a waiting row stays the same. */
const unsureItems = new WeakMap<Store, Map<number, Item>>();

export async function queuePage(
  store: Store,
  { offset, limit, ...query }: QueueQuery & Span,
): Promise<Page<QueueRow>> {
  const all = await questions(store, query);
  return { total: all.length, rows: all.slice(offset, offset + limit).map(rowOf) };
}

export async function queueLength(store: Store): Promise<number> {
  return (await questions(store, { search: "" })).length;
}

async function questions(store: Store, { kinds = [...QUEUE_KINDS], search }: QueueQuery): Promise<Item[][]> {
  const items = (await Promise.all([maybeGood(store), misfiled(store), unsure(store)])).flat();
  const matches = matcherOf(search);
  return QUEUE_KINDS.filter((kind) => kinds.includes(kind)).flatMap((kind) => {
    const oldestFirst = items.filter((item) => item.kind === kind).reverse();
    // An impostor copies honest mail, and must not get its answer.
    const alike = Map.groupBy(oldestFirst, ({ isWarnedOf }) => isWarnedOf).values();
    const places = new Map(oldestFirst.map((item, place) => [item, place]));
    const placeOf = ([newest]: Item[]): number => places.get(newest as Item) ?? 0;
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

function rowOf(group: Item[]): QueueRow {
  const { kind, sender, subject, time, rating, reason } = group[0] as Item;
  const distinct = (field: "key" | "sender" | "folderId"): string[] => [
    ...new Set(group.map((item) => item[field])),
  ];
  const ofAll = { keys: distinct("key"), senders: distinct("sender"), folderIds: distinct("folderId") };
  return { kind, sender, subject, time, rating, reason, ...ofAll };
}

async function maybeGood(store: Store): Promise<Item[]> {
  return (await maybeNotJunk(store)).map((entry) => ({
    ...entry,
    key: keyOf("maybeNotJunk", entry.identity),
    kind: "maybe-not-junk",
    folderId: entry.message.folderId,
  }));
}

async function misfiled(store: Store): Promise<Item[]> {
  return (await misfiledMail(store)).map((entry) => ({
    ...entry,
    key: keyOf("misfiled", entry.identity),
    kind: `misfiled-${entry.filedAs}`,
    folderId: entry.message.folderId,
    rating: null,
    reason: null,
  }));
}

async function unsure(store: Store): Promise<Item[]> {
  const ids = await store.history.ids({ show: "waiting", search: "" });
  const known = new Map(unsureItems.get(store));
  for (const row of await store.history.existing(ids.filter((id) => !known.has(id)))) {
    const { id, sender, subject, time, rating, reason, sketch, originFolderId, warnings = [] } = row;
    const shown = { sender, subject, time, rating, reason, sketch, folderId: originFolderId };
    known.set(id, { ...shown, key: keyOf("history", id), kind: "unsure", isWarnedOf: warnings.length > 0 });
  }
  const waiting = new Map(ids.flatMap((id) => (known.has(id) ? [[id, known.get(id) as Item]] : [])));
  unsureItems.set(store, waiting);
  return [...waiting.values()];
}
