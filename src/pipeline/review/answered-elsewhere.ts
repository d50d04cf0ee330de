// Ends the questions that the user has dealt with on another device. Thunderbird sends no event for a tag that
// another program takes off, so Chaff looks, for as long as anything waits.

import { closedByTag, goesByTag } from "../../engine/history/closing";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { refOf } from "../../engine/mail/message-ref";
import { UNSURE_TAG } from "../../engine/mail/own-tags";
import { wasAnswered } from "../../engine/senders/record";
import { endOfFlood, inTurn, soon } from "../common/tasks";
import { applyChanges } from "../filtering/apply-plan";
import type { Pipeline } from "../pipeline";

const LOOK_EVERY_MS = 5 * 60_000;
const GATHER_MS = 2000;
const MOST_ROWS = 200;

export const closeQuestionsSoon = soon(GATHER_MS, closeQuestions, endOfFlood);

async function closeQuestions(pipeline: Pipeline): Promise<void> {
  const { mail, records, clock } = pipeline;
  const { history, lessons, settings } = records;
  if (settings.paused) return;
  const waiting = await history.latest("waiting", MOST_ROWS);
  await closeReplied(
    pipeline,
    waiting.filter(({ place }) => wasAnswered(lessons.senders, place.headerMessageId)),
  );
  const closed = (await history.latest("unsure", MOST_ROWS)).filter((row) => row.closed);
  const tagged = [...waiting, ...closed].filter(
    (row) => goesByTag(row, clock.now()) && !pipeline.unfound.has(row.id),
  );
  // A tag that the user has deleted shows on no message.
  if (tagged.length === 0 || !(await mail.hasTag(UNSURE_TAG))) return;
  await clock.setAlarm("questions", clock.now() + LOOK_EVERY_MS);
  await followTags(pipeline, tagged);
}

async function closeReplied(pipeline: Pipeline, rows: readonly HistoryRow[]): Promise<void> {
  const { mail, records, clock, notify } = pipeline;
  if (rows.length === 0) return;
  await inTurn(pipeline, async (turn) => {
    const closed = { by: "reply", time: clock.now() } as const;
    const ids = rows.map(({ id }) => id);
    const edited = await records.history.edit(ids, (row) => isWaiting(row) && { closed });
    notify.changed("history");
    const messages = await mail.locate(edited.map(({ place }) => place));
    const change = { removeTags: [UNSURE_TAG] };
    await applyChanges(
      turn,
      messages.flatMap((message) => (message ? { message, change } : [])),
    );
  });
}

async function followTags(pipeline: Pipeline, rows: readonly HistoryRow[]): Promise<void> {
  const { mail, records, clock, notify } = pipeline;
  const located = await mail.locate(rows.map(({ place }) => place));
  const due = rows.flatMap(({ id, place, closed }, index) => {
    const message = located[index];
    if (!message) pipeline.unfound.add(id);
    const isAsRecorded = message?.id === place.id && message.tags.includes(UNSURE_TAG) === !closed;
    return message && !isAsRecorded ? { id, message } : [];
  });
  if (due.length === 0) return;
  const messages = due.map(({ message }) => message);
  // In turn, where Chaff is not between recording a verdict and tagging the message.
  await inTurn(
    pipeline,
    async (_turn) => {
      const [current, trails] = await Promise.all([
        Promise.all(messages.map((each) => mail.byId(each))),
        records.trails.get(messages.map(({ fingerprint }) => fingerprint)),
      ]);
      const ids = due.map(({ id }) => id);
      let hasChanged = false;
      await records.history.edit(ids, (row) => {
        const [message, trail] = [current[ids.indexOf(row.id)], trails[ids.indexOf(row.id)]];
        if (!message || !trail || message.folderId !== row.place.folderId) return false;
        const closed = closedByTag(row, message, trail, clock.now());
        hasChanged ||= closed !== row.closed;
        // After a restart, its new id spares the next search.
        return { place: refOf(message), closed };
      });
      if (hasChanged) notify.changed("history");
    },
    false,
  );
}
