import { entryTime, entryTopic, isDigest, storedForms } from "../senders/list-editing";
import { ENTRY_ORIGINS, type ListEntry, type ListName, onOtherList } from "../senders/list-entry";
import { higher } from "./later-word";
import { SaidTimes } from "./said-times";
import type { UserData } from "./user-data";

type Lists = Pick<UserData, "lists" | "said">;
type Timed = { entry: ListEntry; time: number };

/** Each pattern ends on the list that it was last put on, unless it was taken off that list later. */
export function mergedLists(...sides: Lists[]): Lists {
  const said = new SaidTimes(sides.flatMap((side) => side.said));
  const byKey = new Map<string, Timed>();
  for (const side of sides) {
    const ownTimes = new SaidTimes(side.said);
    for (const entry of side.lists) {
      const { key } = entryTopic(entry);
      const other = byKey.get(key) ?? { entry, time: 0 };
      const time = entryTime(entry, ownTimes);
      byKey.set(key, { entry: higher(other.entry, entry, firmness), time: Math.max(time, other.time) });
    }
  }
  // A later time than any of its own is that of its removal on another side.
  const listed = [...byKey.values()].filter(({ entry, time }) => time >= said.timeOf(entryTopic(entry)));
  const hasDigests = listed.some(({ entry }) => isDigest(entry));
  const lastSaid = new Map<string, number>();
  for (const { entry, time } of listed)
    for (const form of storedForms(entry, hasDigests)) lastSaid.set(entryTopic(form).key, time);

  const lists = listed.flatMap(({ entry, time }) => {
    const opposed = lastSaid.get(entryTopic(onOtherList(entry)).key);
    const stands = opposed === undefined || winsAgainst(entry.list, time, opposed);
    const latest = stands ? time : opposed;
    if (!stands || entryTime(entry, said) < latest) said.set({ ...entryTopic(entry), time: latest });
    return stands ? entry : [];
  });
  return { lists, said: said.all };
}

/** Up to Chaff 1.2 an entry could be on both lists, and no times were noted. */
export function listsOfOldRelease(lists: ListEntry[]): Lists {
  return mergedLists({ lists, said: [] });
}

function winsAgainst(list: ListName, time: number, opposed: number): boolean {
  return time > opposed || (time === opposed && list === "deny");
}

function firmness({ origin, time, pattern }: ListEntry): (number | string)[] {
  return [-ENTRY_ORIGINS.indexOf(origin), time, pattern];
}
