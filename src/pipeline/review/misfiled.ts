// The list of mail that training left out, as it looks to be in the wrong folder.

import { ChaffError } from "../../engine/chaff-error";
import { type Message, refOf } from "../../engine/mail/message-ref";
import { MAX_TEXT } from "../filtering/history-rows";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { MisfiledMessage } from "../rows";
import type { MailExample } from "../training/read-examples";

const MOST_LISTED = 500;

/** Newest first. A message that the user has taught is only hidden, so that undoing that lists it again. */
export async function misfiledMail({ records }: Pipeline): Promise<MisfiledMessage[]> {
  const all = await stored(records);
  const lessons = await records.lessons.find(all.map(({ identity }) => ({ model: "junk", identity })));
  return all.filter((_, index) => lessons[index]?.origin !== "user");
}

export async function findMisfiled(
  pipeline: Pipeline,
  identities: readonly string[],
): Promise<(Message | null)[]> {
  const listed = (await stored(pipeline.records)).filter(({ identity }) => identities.includes(identity));
  if (listed.length === 0) throw new ChaffError("messageMissing");
  const found = await pipeline.mail.locate(listed.map(({ message }) => message));
  const gone = listed.filter((_, index) => !found[index]).map(({ identity }) => identity);
  if (gone.length > 0) await dismissMisfiled(pipeline, gone);
  return found;
}

export async function dismissMisfiled(
  { records, notify }: Pipeline,
  identities: readonly string[],
): Promise<void> {
  await records.atomically(() => replace(records, new Set(identities), []));
  notify.changed("history");
}

/** Call inside a transaction. `learned` mail is no longer in doubt. */
export function noteMisfiled(
  records: Records,
  misfiled: readonly MailExample[],
  learned: readonly MailExample[],
): Promise<unknown> {
  const found = misfiled.flatMap(({ identity, label, message }): MisfiledMessage[] => {
    if (!message) return [];
    const texts = { sender: message.sender.slice(0, MAX_TEXT), subject: message.subject.slice(0, MAX_TEXT) };
    return [{ identity, filedAs: label, message: refOf(message), time: message.time, ...texts }];
  });
  return replace(records, new Set([...misfiled, ...learned].map(({ identity }) => identity)), found);
}

async function replace(
  records: Records,
  outdated: ReadonlySet<string>,
  found: MisfiledMessage[],
): Promise<unknown> {
  const others = (await stored(records)).filter(({ identity }) => !outdated.has(identity));
  const all = [...found, ...others].sort((a, b) => b.time - a.time);
  return records.putMeta("misfiled", all.slice(0, MOST_LISTED));
}

async function stored(records: Records): Promise<MisfiledMessage[]> {
  return (await records.getMeta("misfiled")) ?? [];
}
