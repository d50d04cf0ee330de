import { isEmpty } from "../../engine/mail/mail-change";
import { hasEffect, movedPatterns } from "../../engine/senders/list-editing";
import type { ListName } from "../../engine/senders/list-entry";
import type { Clock } from "../pipeline";
import type { Records } from "../records";
import type { UndoDetails } from "../results";
import type { LastAction } from "../rows";

/** An action of the user's, with the parts that it has. */
export function actionOf(
  clock: Clock,
  action: LastAction["action"],
  count: number,
  parts: Partial<LastAction> = {},
): LastAction {
  return {
    action,
    count,
    time: clock.now(),
    lessons: [],
    lists: [],
    history: [],
    tallies: [],
    mail: [],
    ...parts,
  };
}

/**
 * Call once the action's changes are written. It becomes what Undo takes back, unless it changed nothing.
 * Returns whether it changed anything.
 */
export function recordAction(records: Records, action: LastAction): Promise<boolean> {
  return records.atomically(async () => {
    if (!(await hasChanges(records, action))) return false;
    // Undo is for what the user did last, not for what Chaff learned last.
    const last = await records.getMeta("lastAction");
    const isOvertaken = (action.noticedAt ?? Infinity) < (last?.noticedAt ?? last?.time ?? 0);
    if (!isOvertaken) await records.putMeta("lastAction", withMovedEntries(action));
    return true;
  });
}

/** What the action that was recorded at `time` has done beyond its own messages. */
export async function alsoDone(records: Records, time: number): Promise<Pick<LastAction, "also">> {
  const last = await records.getMeta("lastAction");
  return last?.also && (last.time ?? 0) >= time ? { also: last.also } : {};
}

function withMovedEntries(action: LastAction): LastAction {
  const movedTo = (list: ListName): number =>
    movedPatterns(action.lists.filter((each) => each.list === list)).length;
  const [toAllow, toDeny] = [movedTo("allow"), movedTo("deny")];
  if (toAllow + toDeny === 0) return action;
  const also = { moved: 0, cleared: 0, offered: 0, ...action.also, toAllow, toDeny };
  return { ...action, also };
}

/** Saying the same again may renew a time, which is nothing to undo. */
async function hasChanges(records: Records, action: LastAction): Promise<boolean> {
  const { lessons, lists, history, mail, dismissed = {}, removedRule } = action;
  if (removedRule) return true;
  if (mail.some(({ change }) => !isEmpty(change)) || Object.values(dismissed).flat().length > 0) return true;
  const rows = history.filter(({ before }) => before);
  const [lessonsNow, rowsNow] = await Promise.all([
    records.lessons.find(lessons),
    records.history.get(rows.map(({ id }) => id)),
  ]);
  return (
    differ(lessons, lessonsNow, ["category", "origin"]) ||
    lists.some(hasEffect) ||
    differ(rows, rowsNow, ["taught", "taughtBucketId", "verdict", "likeRescuedAt"])
  );
}

function differ<Item>(
  recorded: readonly { before: Item | null }[],
  now: readonly (NoInfer<Item> | undefined)[],
  fields: readonly (keyof Item)[],
): boolean {
  return recorded.some(({ before }, index) =>
    fields.some((field) => before?.[field] !== now[index]?.[field]),
  );
}

/** What Undo would take back, so that it can be named. */
export async function undoDetailsOf(
  records: Records,
  last: LastAction | undefined,
): Promise<UndoDetails | null> {
  if (!last) return null;
  const { action, count, also } = last;
  return { action, count, about: (count === 1 && (await subjectOf(records, last))) || null, also };
}

async function subjectOf(records: Records, last: LastAction): Promise<string | undefined> {
  const {
    action,
    lists,
    history: [first],
    dismissed = {},
  } = last;
  if (last.removedRule) return last.removedRule.rule.contains;
  if (action === "list") return lists.at(-1)?.pattern;
  if (first) return (first.before ?? (await records.history.get([first.id]))[0])?.subject;
  const [entry] = Object.values(dismissed).flat();
  return entry && ("subject" in entry ? entry.subject : entry.sender);
}
