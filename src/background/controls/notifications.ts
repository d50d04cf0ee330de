// Tells of new mail once its verdict is in, which Thunderbird's own alert does not wait for.
import { type Message, type MessageRef, refOf } from "../../engine/mail/message-ref";
import { t } from "../../texts/translate";
import { locate } from "../../thunderbird/messages/locate";
import { showMessage } from "../../thunderbird/messages/queries";
import { getSession, setSession } from "../../thunderbird/session";
import { raiseWindow, showInFolder, showNotification } from "../../thunderbird/window/notifications";
import type { AddOn } from "../runtime/add-on";

const MOST_LINES = 4;
const LONGEST_LINE = 100;
const MOST_REMEMBERED = 1000;

export async function showGoodMail(messages: readonly Message[]): Promise<void> {
  // On IMAP, a message that was moved arrives once more in its new folder.
  const told = new Set((await getSession("notified"))?.fingerprints);
  const news = messages.filter(({ fingerprint }) => !told.has(fingerprint) && told.add(fingerprint));
  const [newest] = news;
  if (!newest) return;
  const fingerprints = [...told].slice(-MOST_REMEMBERED);
  await setSession("notified", { newest: refOf(newest), count: news.length, fingerprints });
  if (news.length === 1) return showNotification(nameOf(newest), [subjectOf(newest)]);
  const lines = news.slice(0, MOST_LINES).map((each) => `${nameOf(each)}: ${subjectOf(each)}`);
  if (news.length > MOST_LINES) lines.push(t("andMore", news.length - MOST_LINES));
  await showNotification(t("newMessages", news.length), lines);
}

/** A single message opens. Of several, the newest is shown in its folder. */
export async function openNotifiedMail({ records }: AddOn): Promise<void> {
  const notified = await getSession("notified");
  if (!notified) return;
  const [rows = []] = await records.history.byFingerprint([notified.newest.fingerprint]);
  const place: MessageRef = rows.at(-1)?.place ?? notified.newest;
  const [message] = await locate([place]);
  if (message) await (notified.count === 1 ? showMessage(message) : showInFolder(message));
  await raiseWindow();
}

function nameOf({ sender }: Message): string {
  return (/^"?([^<]+?)"?\s*</.exec(sender)?.[1] ?? sender).slice(0, LONGEST_LINE);
}

function subjectOf({ subject }: Message): string {
  return subject.slice(0, LONGEST_LINE) || t("noSubject");
}
