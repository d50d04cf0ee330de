// How the lists change, for the add-on and the command alike. A pattern is on one list at most, in one spelling.
import { ChaffError } from "../chaff-error";
import type { SaidTimes, Topic } from "../data/said-times";
import { asciiSpelling, spellingsOf } from "../mail/domain-spellings";
import {
  type EntryId,
  entryKey,
  isAutomatic,
  type ListEntry,
  type ListName,
  MAX_LIST_ENTRIES,
  MD5_PREFIX,
  onOtherList,
} from "./list-entry";
import { canBeDigest, digestPattern } from "./sender-lists";

/** A null entry is removed. */
export type ListEdit = EntryId & { entry: ListEntry | null };

/** Puts the patterns on the list. Without an origin it takes them off. */
export function listEdits(
  list: ListName,
  patterns: readonly string[],
  origin: ListEntry["origin"] | null,
  time: number,
): ListEdit[] {
  return patterns.map((pattern) => ({ list, pattern, entry: origin && { list, pattern, origin, time } }));
}

/** What an edit did, and so how to take it back. */
export interface ListChange extends EntryId {
  /** The entry that was there, which is on the other list if the edit moved it. */
  before: ListEntry | null;
  /** The edit only repeated what held already. This is when that had last been said. */
  repeats?: number;
}

export function hasEffect({ repeats }: ListChange): boolean {
  return repeats === undefined;
}

/** The patterns that left the other list. */
export function movedPatterns(changes: readonly ListChange[]): string[] {
  return [
    ...new Set(
      changes.flatMap(({ list, pattern, before }) => (before && before.list !== list ? pattern : [])),
    ),
  ];
}

export function checkListSize(entries: number): void {
  if (entries > MAX_LIST_ENTRIES) throw new ChaffError("limitReached", String(MAX_LIST_ENTRIES));
}

export function entryTopic({ list, pattern }: EntryId): Topic {
  return { kind: "entry", key: entryKey({ list, pattern: asciiSpelling(pattern) }) };
}

/** What Chaff added by itself is nobody's word, and so older than any. */
export function entryTime(entry: ListEntry, said: SaidTimes): number {
  return Math.max(isAutomatic(entry) ? 0 : entry.time, said.timeOf(entryTopic(entry)));
}

export function isDigest({ pattern }: EntryId): boolean {
  return pattern.startsWith(MD5_PREFIX);
}

/** All that an entry may be stored as. One from qsf may be there as its digest alone. */
export function storedForms({ list, pattern }: EntryId, withDigests: boolean): EntryId[] {
  const spellings = spellingsOf(pattern);
  const digests = withDigests && canBeDigest(pattern) ? spellings.map(digestPattern) : [];
  return [...spellings, ...digests].map((each) => ({ list, pattern: each }));
}

export class ListEditor {
  private readonly byKey: Map<string, ListEntry>;
  private readonly hasDigests: boolean;

  /** `entries` and `said` must hold at least the stored forms, on both lists, of all that will be edited. */
  constructor(
    entries: readonly ListEntry[],
    readonly said: SaidTimes,
    private readonly now: number,
  ) {
    this.byKey = new Map(entries.map((entry) => [entryKey(entry), entry]));
    this.hasDigests = entries.some(isDigest);
  }

  get entries(): ListEntry[] {
    return [...this.byKey.values()];
  }

  edit(edits: readonly ListEdit[]): ListChange[] {
    return edits.flatMap(({ list, pattern, entry }) =>
      entry ? this.add(entry) : this.remove({ list, pattern }),
    );
  }

  /** Taking a word back is itself a word, and a later one. An entry that has since gone to the other list stays there. */
  restore(changes: readonly ListChange[]): ListChange[] {
    const reverse: ListChange[] = [];
    for (const { repeats, ...id } of changes.toReversed()) {
      if (repeats === undefined) reverse.push(...this.takeOffAll(id));
      else this.said.set({ ...entryTopic(id), time: repeats });
    }
    // An entry's first change knows how it was before them all.
    for (const { before } of changes.filter(hasEffect)) {
      if (!before || this.byKey.has(entryKey(before)) || this.find(onOtherList(before)).length > 0) continue;
      this.note(before);
      this.byKey.set(entryKey(before), before);
      reverse.push({ list: before.list, pattern: before.pattern, before: null });
    }
    return reverse;
  }

  /** Drops entries as if they had never been there, so that Chaff may add them again. */
  forget(ids: readonly EntryId[]): void {
    for (const id of ids) {
      this.byKey.delete(entryKey(id));
      this.said.set({ ...entryTopic(id), time: 0 });
    }
  }

  private add(entry: ListEntry): ListChange[] {
    const { list, pattern, origin } = entry;
    const [same, opposed] = [this.find(entry), this.find(onOtherList(entry))];
    if (isAutomatic(entry)) {
      if (same.length + opposed.length > 0 || this.said.get(entryTopic(entry))) return [];
      this.byKey.set(entryKey(entry), entry);
      return [{ list, pattern, before: null }];
    }
    const earlier = same.find((each) => !isDigest(each) || isDigest(entry));
    // What the user adds by hand must outlast a learned entry, which a setting can take away.
    const stays = earlier && (origin !== "manual" || earlier.origin === "manual");
    if (stays && opposed.length === 0) {
      // A long file that is imported again must not push out the times of removals.
      return origin === "import" ? [] : [this.repeat(entry, earlier)];
    }
    const time = this.timeAfterAll(entry);
    const replaced = [...opposed, ...same];
    this.takeOffAll(onOtherList(entry));
    for (const each of same) this.byKey.delete(entryKey(each));
    this.byKey.set(entryKey(entry), { list, pattern, origin, time: Math.max(entry.time, time) });
    return (replaced.length > 0 ? replaced : [null]).map((before) => ({ list, pattern, before }));
  }

  /** Its time is noted even if it is not there, since another computer may have it. */
  private remove(id: EntryId): ListChange[] {
    return this.find(id).length === 0 ? [this.repeat(id, null)] : this.takeOffAll(id);
  }

  private repeat({ list, pattern }: EntryId, before: ListEntry | null): ListChange {
    const repeats = this.said.timeOf(entryTopic({ list, pattern }));
    this.note({ list, pattern });
    return { list, pattern, before, repeats };
  }

  private takeOffAll({ list, pattern }: EntryId): ListChange[] {
    return this.find({ list, pattern }).map((before) => {
      this.note(before);
      this.byKey.delete(entryKey(before));
      return { list, pattern, before };
    });
  }

  private note(id: EntryId): void {
    this.said.set({ ...entryTopic(id), time: Math.max(this.now, this.timeAfterAll(id)) });
  }

  /** Just after all that is known of the pattern, which may have come from a computer whose clock is ahead. */
  private timeAfterAll(id: EntryId): number {
    const times = [id, onOtherList(id)].flatMap((each) => [
      this.said.timeOf(entryTopic(each)),
      ...this.find(each).map((entry) => entryTime(entry, this.said)),
    ]);
    return Math.max(...times) + 1;
  }

  private find(id: EntryId): ListEntry[] {
    return storedForms(id, this.hasDigests).flatMap((each) => this.byKey.get(entryKey(each)) ?? []);
  }
}
