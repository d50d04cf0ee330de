import { isEmpty } from "../../engine/mail/mail-change";
import { hasEffect, movedPatterns } from "../../engine/senders/list-editing";
import type { ListName } from "../../engine/senders/list-entry";
import { steppingAside } from "../common/tasks";
import type { Clock, InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { UndoDetails } from "../results";
import type { FollowUp, LastAction } from "../rows";

export type Changes = Pick<LastAction, "history" | "tallies" | "mail">;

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
  return last?.also && last.time >= time ? { also: last.also } : {};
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
  const { lessons, lists, history, mail, dismissed = {}, removedRule, corrections = [] } = action;
  if (removedRule || corrections.length > 0) return true;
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

/** An action from before `since` is another one, and is left as it is. */
export function addToUndo(
  { records, notify }: Pipeline,
  since: number,
  changes: Changes,
  also: FollowUp,
): Promise<void> {
  return records.atomically(async () => {
    const last = changes.history.length > 0 && (await records.getMeta("lastAction"));
    if (!last || last.time < since) return;
    const sum = (name: "moved" | "cleared" | "offered"): number => also[name] + (last.also?.[name] ?? 0);
    await records.putMeta("lastAction", {
      ...last,
      followUpFrom: last.followUpFrom ?? {
        history: last.history.length,
        tallies: last.tallies.length,
        mail: last.mail.length,
      },
      also: { ...last.also, moved: sum("moved"), cleared: sum("cleared"), offered: sum("offered") },
      history: [...last.history, ...changes.history],
      tallies: [...last.tallies, ...changes.tallies],
      mail: [...last.mail, ...changes.mail],
    });
    notify.changed("history", "database");
  });
}

/** The part of an action that was done to other mail. */
export function followUpOf(last: LastAction): LastAction | null {
  const { followUpFrom: from, history, tallies, mail } = last;
  if (!from) return null;
  const changes = {
    history: history.slice(from.history),
    tallies: tallies.slice(from.tallies),
    mail: mail.slice(from.mail),
  };
  return { ...last, lessons: [], lists: [], ...changes };
}

/** A follow-up steps aside for a slow server, and an Undo that came then would miss the mail that is being moved. */
export function beforeAnyUndo<Result>(pipeline: Pipeline, work: Promise<Result>): Promise<Result> {
  pipeline.followUps = Promise.allSettled([pipeline.followUps, work]).then(() => undefined);
  return work;
}

export function endOfFollowUps(pipeline: InTurn): Promise<unknown> {
  return steppingAside(pipeline, pipeline.followUps);
}
