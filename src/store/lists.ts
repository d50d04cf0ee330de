import { ChaffError } from "../engine/chaff-error";
import { asciiSpelling, spellingsOf, withUnicodeDomains } from "../engine/mail/domain-spellings";
import {
  entryKey,
  type ListEntry,
  type ListName,
  MAX_LIST_ENTRIES,
  MD5_PREFIX,
  wasLearned,
} from "../engine/senders/list-entry";
import { canBeDigest, digestPattern, type IsLearned, type IsListed } from "../engine/senders/sender-lists";
import { fold } from "../engine/text/fold";
import type { Database } from "./database";
import type { LastAction } from "./meta";

type EntryId = Pick<ListEntry, "list" | "pattern">;
/** A null entry is removed. */
export type ListEdit = EntryId & { entry: ListEntry | null };

const LISTS: readonly ListName[] = ["allow", "deny"];
/** Up to this many patterns are looked up one by one. For more, all keys are read once and kept. */
const FEW_PATTERNS = 40;

function normalKey({ list, pattern }: EntryId): string {
  return entryKey({ list, pattern: asciiSpelling(pattern) });
}

function inEverySpelling({ list, pattern }: EntryId): EntryId[] {
  return spellingsOf(pattern).map((spelling) => ({ list, pattern: spelling }));
}

export class Lists {
  private cachedKeys: Promise<{ sorted: string[]; all: Set<string> }> | null = null;

  constructor(private readonly database: Database) {}

  /** Answers for these patterns only. */
  async lookUp(patterns: readonly string[]): Promise<IsListed> {
    const withDigests = (pattern: string): string[] =>
      spellingsOf(pattern).flatMap((each) => (canBeDigest(each) ? [each, digestPattern(each)] : each));
    const spellings = (await this.hasDigests()) ? withDigests : spellingsOf;
    let present: Set<string>;
    if (this.cachedKeys || patterns.length > FEW_PATTERNS) {
      present = (await this.keys()).all;
    } else {
      const keys = patterns
        .flatMap(spellings)
        .flatMap((pattern) => LISTS.map((list) => entryKey({ list, pattern })));
      const found = await this.database.lists.bulkGet(keys);
      present = new Set(keys.filter((_, index) => found[index]));
    }
    return (list, wanted) => spellings(wanted).some((pattern) => present.has(entryKey({ list, pattern })));
  }

  /** Answers for these addresses only. */
  async lookUpLearned(addresses: readonly string[]): Promise<IsLearned> {
    const keys = addresses.flatMap(spellingsOf).map((pattern) => entryKey({ list: "allow", pattern }));
    const entries = keys.length > 0 ? await this.database.lists.bulkGet(keys) : [];
    const learned = new Set(
      entries.flatMap((entry) => (entry && wasLearned(entry) ? asciiSpelling(entry.pattern) : [])),
    );
    return (address) => learned.has(asciiSpelling(address));
  }

  async page(
    list: ListName,
    search: string,
    offset: number,
    limit: number,
  ): Promise<{ total: number; rows: ListEntry[] }> {
    const prefix = entryKey({ list, pattern: "" });
    const wanted = fold(withUnicodeDomains(search.trim()));
    const holds = (key: string): boolean => fold(key.slice(prefix.length)).includes(wanted);
    const keys = (await this.keys()).sorted.filter(
      (key) =>
        key.startsWith(prefix) &&
        (!wanted || holds(key) || (key.includes("xn--") && holds(withUnicodeDomains(key)))),
    );
    const rows = await this.database.lists.bulkGet(keys.slice(offset, offset + limit));
    return { total: keys.length, rows: rows.filter((row) => row !== undefined) };
  }

  all(): Promise<ListEntry[]> {
    return this.database.lists.toArray();
  }

  /** Adds those that are not there yet, and returns how many that were. */
  add(entries: readonly ListEntry[]): Promise<number> {
    return this.database.atomically(async () => {
      const keys = entries.flatMap(inEverySpelling).map(entryKey);
      const stored = new Set(
        (await this.database.lists.bulkGet(keys)).map((entry) => entry && normalKey(entry)),
      );
      const isNew = (entry: ListEntry): boolean => !stored.has(normalKey(entry));
      // What the user adds by hand must outlast an automatic entry, which a setting can take away.
      const fresh = entries.filter((entry) => isNew(entry) || entry.origin === "manual");
      await this.edit([...new Map(fresh.map((entry) => [normalKey(entry), { ...entry, entry }])).values()]);
      return new Set(entries.filter(isNew).map(normalKey)).size;
    });
  }

  /**
   * A pattern takes the place of its other spelling, and removing it removes that and its digest too.
   * Returns what is needed to take the edits back.
   */
  edit(edits: readonly ListEdit[]): Promise<LastAction["lists"]> {
    return this.database.atomically(async () => {
      const { lists } = this.database;
      const added = edits.flatMap(({ entry }) => entry ?? []);
      const plainlyRemoved = edits.filter(({ entry }) => !entry).flatMap(inEverySpelling);
      const digests = plainlyRemoved.length > 0 && (await this.hasDigests()) ? plainlyRemoved : [];
      const removed = [
        ...plainlyRemoved,
        ...added.flatMap((entry) => inEverySpelling(entry).slice(1)),
        ...digests.map(({ list, pattern }) => ({ list, pattern: digestPattern(pattern) })),
      ];
      const touched = [...removed, ...added];
      const before = await lists.bulkGet(touched.map(entryKey));
      await lists.bulkDelete(removed.map(entryKey));
      await lists.bulkPut(added, added.map(entryKey));
      if (added.length > 0 && (await lists.count()) > MAX_LIST_ENTRIES) {
        throw new ChaffError("limitReached", String(MAX_LIST_ENTRIES));
      }
      this.cachedKeys = null;
      return touched.map(({ list, pattern }, index) => ({ list, pattern, before: before[index] ?? null }));
    });
  }

  /** Call inside a transaction. */
  async replaceAll(entries: readonly ListEntry[]): Promise<void> {
    await this.database.lists.clear();
    await this.edit(entries.map((entry) => ({ ...entry, entry })));
  }

  private async hasDigests(): Promise<boolean> {
    const firstDigest = (list: ListName): Promise<string[]> =>
      this.database.lists
        .where(":id")
        .startsWith(entryKey({ list, pattern: MD5_PREFIX }))
        .limit(1)
        .primaryKeys();
    return (await Promise.all(LISTS.map(firstDigest))).flat().length > 0;
  }

  private keys(): Promise<{ sorted: string[]; all: Set<string> }> {
    this.cachedKeys ??= this.database.lists
      .toCollection()
      .primaryKeys()
      .then((sorted) => ({ sorted, all: new Set(sorted) }))
      .catch((error: unknown) => {
        this.cachedKeys = null;
        throw error;
      });
    return this.cachedKeys;
  }
}
