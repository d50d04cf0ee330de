// Ends the questions that the user has dealt with on another device. Thunderbird sends no event for a tag that
// another program takes off, so Chaff looks, for as long as anything waits.
import browser from "webextension-polyfill";
import { closedByTag, goesByTag } from "../../engine/history/closing";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { refOf } from "../../engine/mail/message-ref";
import { UNSURE_TAG } from "../../engine/mail/own-tags";
import { wasAnswered } from "../../engine/senders/record";
import type { Store } from "../../store/store";
import { byId, locate } from "../../thunderbird/messages/locate";
import { hasTag } from "../../thunderbird/messages/tags";
import { applyChanges } from "../actions/apply-plan";
import { broadcastChange } from "../runtime/changes";
import { endOfFlood } from "../runtime/flood";
import { runInOrder, soon } from "../runtime/tasks";

export const QUESTIONS_ALARM = "questions";

const LOOK_EVERY_MINUTES = 5;
const GATHER_MS = 2000;
const MOST_ROWS = 200;

/** Each look for one of these would be a search of its folder. */
const unfound = new Set<number>();

export const closeQuestionsSoon = soon(GATHER_MS, closeQuestions, endOfFlood);

async function closeQuestions(store: Store): Promise<void> {
  const { history, lessons, settings } = store;
  if (settings.paused) return;
  const waiting = await history.latest("waiting", MOST_ROWS);
  await closeReplied(
    store,
    waiting.filter(({ place }) => wasAnswered(lessons.senders, place.headerMessageId)),
  );
  const closed = (await history.latest("unsure", MOST_ROWS)).filter((row) => row.closed);
  const tagged = [...waiting, ...closed].filter((row) => goesByTag(row, Date.now()) && !unfound.has(row.id));
  // A tag that the user has deleted shows on no message.
  if (tagged.length === 0 || !(await hasTag(UNSURE_TAG))) return;
  await browser.alarms.create(QUESTIONS_ALARM, { delayInMinutes: LOOK_EVERY_MINUTES });
  await followTags(store, tagged);
}

async function closeReplied(store: Store, rows: readonly HistoryRow[]): Promise<void> {
  if (rows.length === 0) return;
  await runInOrder(async () => {
    const closed = { by: "reply", time: Date.now() } as const;
    const ids = rows.map(({ id }) => id);
    const edited = await store.history.edit(ids, (row) => isWaiting(row) && { closed });
    broadcastChange("history");
    const messages = await locate(edited.map(({ place }) => place));
    const change = { removeTags: [UNSURE_TAG] };
    await applyChanges(
      store,
      messages.flatMap((message) => (message ? { message, change } : [])),
    );
  });
}

async function followTags(store: Store, rows: readonly HistoryRow[]): Promise<void> {
  const located = await locate(rows.map(({ place }) => place));
  const due = rows.flatMap(({ id, place, closed }, index) => {
    const message = located[index];
    if (!message) unfound.add(id);
    const isAsRecorded = message?.id === place.id && message.tags.includes(UNSURE_TAG) === !closed;
    return message && !isAsRecorded ? { id, message } : [];
  });
  if (due.length === 0) return;
  const messages = due.map(({ message }) => message);
  // In turn, where Chaff is not between recording a verdict and tagging the message.
  await runInOrder(async () => {
    const [current, trails] = await Promise.all([
      Promise.all(messages.map(byId)),
      store.trails.get(messages.map(({ fingerprint }) => fingerprint)),
    ]);
    const ids = due.map(({ id }) => id);
    let hasChanged = false;
    await store.history.edit(ids, (row) => {
      const [message, trail] = [current[ids.indexOf(row.id)], trails[ids.indexOf(row.id)]];
      if (!message || !trail || message.folderId !== row.place.folderId) return false;
      const closed = closedByTag(row, message, trail, Date.now());
      hasChanged ||= closed !== row.closed;
      // After a restart, its new id spares the next search.
      return { place: refOf(message), closed };
    });
    if (hasChanged) broadcastChange("history");
  }, false);
}
