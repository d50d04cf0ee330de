import { steppingAside } from "../common/tasks";
import type { InTurn, Pipeline } from "../pipeline";
import type { LastAction, Settled } from "../rows";

export type Changes = Pick<LastAction, "history" | "tallies" | "mail">;

/** An action from before `since` is another one, and is left as it is. */
export function addToUndo(
  { records, notify }: Pipeline,
  since: number,
  changes: Changes,
  also: Settled,
): Promise<void> {
  return records.atomically(async () => {
    const last = changes.history.length > 0 && (await records.getMeta("lastAction"));
    if (!last || (last.time ?? 0) < since) return;
    const sum = (name: "moved" | "cleared" | "offered"): number => also[name] + (last.also?.[name] ?? 0);
    await records.putMeta("lastAction", {
      ...last,
      settledFrom: last.settledFrom ?? {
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
export function settledPartOf(last: LastAction): LastAction | null {
  const { settledFrom: from, history, tallies, mail } = last;
  if (!from) return null;
  const changes = {
    history: history.slice(from.history),
    tallies: tallies.slice(from.tallies),
    mail: mail.slice(from.mail),
  };
  return { ...last, lessons: [], lists: [], ...changes };
}

/** Settling steps aside for a slow server, and an Undo that came then would miss the mail that is being moved. */
export function beforeAnyUndo<Result>(pipeline: Pipeline, settling: Promise<Result>): Promise<Result> {
  pipeline.followUps = Promise.allSettled([pipeline.followUps, settling]).then(() => undefined);
  return settling;
}

export function untilSettled(pipeline: InTurn): Promise<unknown> {
  return steppingAside(pipeline, pipeline.followUps);
}
