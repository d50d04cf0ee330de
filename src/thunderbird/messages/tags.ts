import type { Bucket } from "../../engine/buckets/bucket";
import { JUNK_TAG, MOVED_TAG, UNSURE_TAG } from "../../engine/mail/own-tags";
import { t } from "../../texts/translate";
import { withTimeLimit } from "../time-limit";

export interface Tag {
  key: string;
  name: string;
  colour: string;
}

/** Creates the tags that are missing: the user may have deleted one, or restored a backup elsewhere. */
export async function ensureTags(tags: readonly Tag[]): Promise<void> {
  if (tags.length === 0) return;
  const existing = await withTimeLimit(messenger.messages.tags.list());
  for (const { key, name, colour } of tags) {
    if (existing.some((each) => each.key === key)) continue;
    // Thunderbird refuses a second tag of one name.
    const freeName = existing.some(({ tag }) => tag === name) ? `${name} (Chaff)` : name;
    await withTimeLimit(messenger.messages.tags.create(key, freeName, colour.toUpperCase()));
    existing.push({ key, tag: freeName, color: colour, ordinal: "" });
  }
}

/** A message shows only the tags that this Thunderbird knows, and only those can be taken off. */
export async function hasTag(key: string): Promise<boolean> {
  return (await withTimeLimit(messenger.messages.tags.list())).some((each) => each.key === key);
}

export async function tagKeyNamed(name: string): Promise<string | undefined> {
  return (await withTimeLimit(messenger.messages.tags.list())).find(
    ({ tag }) => tag.toLowerCase() === name.toLowerCase(),
  )?.key;
}

/** Keeps the tag's name where another tag has the new one. */
export async function restyleTag({ key, name, colour }: Tag): Promise<void> {
  await ensureTags([{ key, name, colour }]);
  const holder = await tagKeyNamed(name);
  await withTimeLimit(
    messenger.messages.tags.update(key, {
      color: colour.toUpperCase(),
      ...((holder ?? key) === key && { tag: name }),
    }),
  );
}

export function ensureOwnTags(keys: readonly string[], buckets: readonly Bucket[]): Promise<void> {
  const own: Tag[] = [
    { key: JUNK_TAG, name: t("buttonJunk"), colour: "#b91c1c" },
    { key: UNSURE_TAG, name: t("tagUnsure"), colour: "#b45309" },
    { key: MOVED_TAG, name: t("tagMoved"), colour: "#64748b" },
    ...buckets.flatMap(({ tag, name, colour }) => (tag ? { key: tag, name, colour } : [])),
  ];
  return ensureTags(own.filter(({ key }) => keys.includes(key)));
}
