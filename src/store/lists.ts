import { asciiSpelling, spellingsOf, withUnicodeDomains } from "../engine/mail/domain-spellings";
import {
  checkListSize,
  entryTopic,
  type ListChange,
  type ListEdit,
  ListEditor,
  storedForms,
} from "../engine/senders/list-editing";
import {
  type EntryId,
  entryKey,
  type ListEntry,
  type ListName,
  MD5_PREFIX,
  onOtherList,
  wasLearned,
} from "../engine/senders/list-entry";
import type { IsLearned, IsListed } from "../engine/senders/sender-lists";
import { fold } from "../engine/text/fold";
import type { Database } from "./database";
import { rowsAt, type SaidTable } from "./said";

const LISTS: readonly ListName[] = ["allow", "deny"];
/** Up to this many patterns are looked up one by one. For more, all keys are read once and kept. */
const FEW_PATTERNS = 40;

export class Lists {
  private cachedKeys: Promise<{ sorted: string[]; all: Set<string> }> | null = null;

  constructor(
    private readonly database: Database,
    private readonly said: SaidTable,
  ) {}

  /** Answers for these patterns only. */
  async lookUp(patterns: readonly string[]): Promise<IsListed> {
    const withDigests = await this.hasDigests();
    const keysOf = (list: ListName, pattern: string): string[] =>
      storedForms({ list, pattern }, withDigests).map(entryKey);
    let present: Set<string>;
    if (this.cachedKeys || patterns.length > FEW_PATTERNS) {
      present = (await this.keys()).all;
    } else {
      const keys = patterns.flatMap((pattern) => LISTS.flatMap((list) => keysOf(list, pattern)));
      const found = await this.database.lists.bulkGet(keys);
      present = new Set(keys.filter((_, index) => found[index]));
    }
    return (list, pattern) => keysOf(list, pattern).some((key) => present.has(key));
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

  add(entries: readonly ListEntry[]): Promise<ListChange[]> {
    return this.edit(entries.map((entry) => ({ ...entry, entry })));
  }

  edit(edits: readonly ListEdit[]): Promise<ListChange[]> {
    return this.editing(edits, (editor) => editor.edit(edits));
  }

  restore(changes: readonly ListChange[]): Promise<ListChange[]> {
    return this.editing(changes, (editor) => editor.restore(changes));
  }

  forget(ids: readonly EntryId[]): Promise<void> {
    return this.editing(ids, (editor) => editor.forget(ids));
  }

  /** Call inside a transaction. */
  async replaceAll(entries: readonly ListEntry[]): Promise<void> {
    await this.database.lists.clear();
    await this.put(entries);
  }

  /** Hands `work` all that is stored of these patterns, and stores what it makes of that. */
  private editing<Result>(ids: readonly EntryId[], work: (editor: ListEditor) => Result): Promise<Result> {
    return this.database.atomically(async () => {
      const withDigests = await this.hasDigests();
      const forms = ids.flatMap((id) => storedForms(id, withDigests)).flatMap((id) => [id, onOtherList(id)]);
      const before = new Set(await rowsAt(this.database.lists, forms.map(entryKey)));
      const { result, after } = await this.said.change(forms.map(entryTopic), (said) => {
        const editor = new ListEditor([...before], said, this.database.now());
        return { result: work(editor), after: new Set(editor.entries) };
      });
      await this.database.lists.bulkDelete([...before].filter((entry) => !after.has(entry)).map(entryKey));
      await this.put([...after].filter((entry) => !before.has(entry)));
      return result;
    });
  }

  private async put(entries: readonly ListEntry[]): Promise<void> {
    await this.database.lists.bulkPut(entries, entries.map(entryKey));
    if (entries.length > 0) checkListSize(await this.database.lists.count());
    this.cachedKeys = null;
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
