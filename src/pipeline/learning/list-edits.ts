import { hasEffect, type ListChange, movedPatterns } from "../../engine/senders/list-editing";
import type { ListEntry, ListName } from "../../engine/senders/list-entry";
import { readAddressFile, readAddressList } from "../../formats/address-lists/address-list";
import { inTurn } from "../common/tasks";
import { settleAfterListing } from "../filtering/settle";
import type { Pipeline } from "../pipeline";
import type { ListAddition } from "../results";
import { actionOf, recordAction } from "./last-action";

/** Each status reads the last action, which must therefore stay small. */
const MOST_UNDONE = 1000;

export async function addToList(
  pipeline: Pipeline,
  { list, input }: { list: ListName; input: string | File },
): Promise<ListAddition> {
  const typed = typeof input === "string";
  const { patterns, notUnderstood } = typed
    ? readAddressList(input, list)
    : await readAddressFile(input, list);
  const [origin, time] = [typed ? "manual" : "import", pipeline.clock.now()] as const;
  const entries = patterns.map((pattern): ListEntry => ({ list, pattern, origin, time }));
  const changes = await undoably(pipeline, time, () => pipeline.records.lists.add(entries));
  const moved = movedPatterns(changes).length;
  const added = changes.filter(({ before }) => !before).length;
  const settled = added + moved > 0 ? await inTurn(pipeline, (turn) => settleAfterListing(turn, time)) : {};
  return {
    added,
    present: patterns.length - added - moved,
    ...(moved > 0 && { moved }),
    ...settled,
    notUnderstood,
  };
}

export async function removeFromList(
  pipeline: Pipeline,
  { list, patterns }: { list: ListName; patterns: string[] },
): Promise<void> {
  const edits = patterns.map((pattern) => ({ list, pattern, entry: null }));
  await undoably(pipeline, pipeline.clock.now(), () => pipeline.records.lists.edit(edits));
}

async function undoably(
  { records, clock, notify }: Pipeline,
  time: number,
  edit: () => Promise<ListChange[]>,
): Promise<ListChange[]> {
  const changes = await records.atomically(async () => {
    const lists = await edit();
    const count = new Set(lists.map(({ pattern }) => pattern)).size;
    if (count <= MOST_UNDONE) await recordAction(records, actionOf(clock, "list", count, { time, lists }));
    else if (lists.some(hasEffect)) await records.deleteMeta("lastAction");
    return lists;
  });
  notify.changed("lists");
  return changes;
}
