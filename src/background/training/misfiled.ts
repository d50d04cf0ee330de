// The list of mail that training left out, as it looks to be in the wrong folder.
import { ChaffError } from "../../engine/chaff-error";
import { refOf } from "../../engine/mail/message-ref";
import type { MisfiledMessage } from "../../store/meta";
import type { Store } from "../../store/store";
import { locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { MAX_TEXT } from "../actions/history-rows";
import { broadcastChange } from "../runtime/changes";
import type { MailExample } from "./read-examples";

const MOST_LISTED = 500;

/** Newest first. A message that the user has taught is only hidden, so that undoing that lists it again. */
export async function misfiledMail(store: Store): Promise<MisfiledMessage[]> {
  const all = await stored(store);
  const lessons = await store.lessons.find(all.map(({ identity }) => ({ model: "junk", identity })));
  return all.filter((_, index) => lessons[index]?.origin !== "user");
}

export async function findMisfiled(store: Store, identities: readonly string[]): Promise<(Message | null)[]> {
  const listed = (await stored(store)).filter(({ identity }) => identities.includes(identity));
  if (listed.length === 0) throw new ChaffError("messageMissing");
  const found = await locate(listed.map(({ message }) => message));
  const gone = listed.filter((_, index) => !found[index]).map(({ identity }) => identity);
  if (gone.length > 0) await dismissMisfiled(store, gone);
  return found;
}

export async function dismissMisfiled(store: Store, identities: readonly string[]): Promise<void> {
  await store.database.atomically(() => replace(store, new Set(identities), []));
  broadcastChange("history");
}

/** Call inside a transaction. `learned` mail is no longer in doubt. */
export function noteMisfiled(
  store: Store,
  misfiled: readonly MailExample[],
  learned: readonly MailExample[],
): Promise<unknown> {
  const found = misfiled.flatMap(({ identity, label, message }): MisfiledMessage[] => {
    if (!message) return [];
    const texts = { sender: message.sender.slice(0, MAX_TEXT), subject: message.subject.slice(0, MAX_TEXT) };
    return [{ identity, filedAs: label, message: refOf(message), time: message.time, ...texts }];
  });
  return replace(store, new Set([...misfiled, ...learned].map(({ identity }) => identity)), found);
}

async function replace(
  store: Store,
  outdated: ReadonlySet<string>,
  found: MisfiledMessage[],
): Promise<unknown> {
  const others = (await stored(store)).filter(({ identity }) => !outdated.has(identity));
  const all = [...found, ...others].sort((a, b) => b.time - a.time);
  return store.database.putMeta("misfiled", all.slice(0, MOST_LISTED));
}

async function stored({ database }: Store): Promise<MisfiledMessage[]> {
  return (await database.getMeta("misfiled")) ?? [];
}
