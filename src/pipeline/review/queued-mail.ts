import type { HistoryRow } from "../../engine/history/history-row";
import type { Message } from "../../engine/mail/message-ref";
import { isLikeRescued } from "../history-views";
import { actionOf, recordAction } from "../learning/last-action";
import { teach } from "../learning/teach";
import type { InTurn, Pipeline } from "../pipeline";
import type { Outcome } from "../results";
import { dismissMaybeNotJunk, maybeNotJunk } from "./maybe-not-junk";
import { dismissMisfiled, findMisfiled } from "./misfiled";
import { namesIn } from "./questions";

/** Null stands for a message that is gone, which then waits no longer. */
export async function queuedMessages(
  pipeline: Pipeline,
  keys: readonly string[],
): Promise<(Message | null)[]> {
  const [maybe, misfiled] = [new Set(namesIn("maybeNotJunk", keys)), namesIn("misfiled", keys)];
  const listed =
    maybe.size > 0 ? (await maybeNotJunk(pipeline)).filter(({ identity }) => maybe.has(identity)) : [];
  const inJunk = await pipeline.mail.locate(listed.map(({ message }) => message));
  await dismissMaybeNotJunk(
    pipeline,
    listed.filter((_, index) => !inJunk[index]).map(({ identity }) => identity),
  );
  const rows = await pipeline.records.history.existing(
    namesIn("history", keys).map(Number).filter(Number.isInteger),
  );
  return [
    ...inJunk,
    ...(misfiled.length > 0 ? await findMisfiled(pipeline, misfiled) : []),
    ...(await messagesOfRows(pipeline, rows, "locateAnywhere")),
  ];
}

/** Unsure mail cannot be dismissed: its tag would stay. */
export async function dismissQueued(pipeline: InTurn, keys: readonly string[]): Promise<void> {
  const { records, clock, notify } = pipeline;
  const [maybe, misfiled] = [namesIn("maybeNotJunk", keys), namesIn("misfiled", keys)];
  const among = <Entry extends { identity: string }>(names: string[], all: Entry[] = []): Entry[] =>
    all.filter(({ identity }) => names.includes(identity));
  const dismissed = {
    maybeNotJunk: among(maybe, await records.getMeta("maybeNotJunk")),
    misfiled: among(misfiled, await records.getMeta("misfiled")),
  };
  const offered = (await records.history.byIdentity(maybe)).flat().filter(isLikeRescued);
  await dismissMaybeNotJunk(pipeline, maybe);
  await dismissMisfiled(pipeline, misfiled);
  const history = offered.map((before) => ({ id: before.id, before }));
  await recordAction(
    records,
    actionOf(clock, "dismiss", maybe.length + misfiled.length, { dismissed, history }),
  );
  notify.changed();
}

/** The queue stays as it is. */
export async function clearHistory(pipeline: InTurn): Promise<void> {
  const { records, notify } = pipeline;
  // Without its row, a message that has had its answer would be asked about again.
  const open = new Set((await maybeNotJunk(pipeline)).map(({ identity }) => identity));
  const listed = (await records.getMeta("maybeNotJunk")) ?? [];
  await dismissMaybeNotJunk(
    pipeline,
    listed.flatMap(({ identity }) => (open.has(identity) ? [] : identity)),
  );
  await records.history.clear();
  notify.changed("history", "lists");
}

export async function clearReadJunk(pipeline: InTurn): Promise<Outcome> {
  const messages = await messagesOfRows(
    pipeline,
    await pipeline.records.history.inView("readJunk"),
    "locate",
  );
  return teach(
    pipeline,
    messages.flatMap((message) => (message ? { message, label: "junk" } : [])),
  );
}

async function messagesOfRows(
  { mail, records, notify }: Pipeline,
  rows: readonly HistoryRow[],
  find: "locate" | "locateAnywhere",
): Promise<(Message | null)[]> {
  const found = await mail[find](rows.map(({ place }) => place));
  const gone = rows.filter((_, index) => !found[index]).map(({ id }) => id);
  if (gone.length === 0) return found;
  await records.history.edit(gone, () => ({ discarded: true }));
  notify.changed("history");
  return found;
}
