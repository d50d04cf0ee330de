// The lists, and the times of the user's words. An edit reads only the rows that it concerns.
import { type Said, SaidTimes, type Topic, topicKey } from "../../engine/data/said-times";
import { spellingsOf } from "../../engine/mail/domain-spellings";
import {
  checkListSize,
  entryTopic,
  type ListChange,
  type ListEdit,
  ListEditor,
  storedForms,
} from "../../engine/senders/list-editing";
import {
  type EntryId,
  entryKey,
  type ListEntry,
  onOtherList,
  wasLearned,
} from "../../engine/senders/list-entry";
import type { IsLearned, IsListed } from "../../engine/senders/sender-lists";
import type { Rows } from "./rows";
import { learnedKey, type Summary } from "./summary";

export class SaidRows {
  constructor(private readonly rows: Rows<Said>) {}

  all(): Said[] {
    return new SaidTimes(this.rows.all).all;
  }

  get(topic: Topic): Said | undefined {
    return this.rows.get(topicKey(topic));
  }

  async find(topics: readonly Topic[]): Promise<SaidTimes> {
    return new SaidTimes(topics.flatMap((topic) => this.get(topic) ?? []));
  }

  async note(topics: readonly Topic[]): Promise<void> {
    this.change(topics, (said) => said.note(topics, Date.now()));
  }

  /** Hands `work` the times of these topics, and stores what it makes of them. */
  change<Result>(topics: readonly Topic[], work: (said: SaidTimes) => Result): Result {
    const before = new Map(topics.map((topic) => [topicKey(topic), { topic, time: this.get(topic) }]));
    const said = new SaidTimes([...before.values()].flatMap(({ time }) => time ?? []));
    const result = work(said);
    for (const [key, { topic, time }] of before)
      if (said.get(topic) !== time) this.rows.set(key, said.get(topic) ?? null);
    return result;
  }
}

/** Look-ups also ask the shared databases. */
export class Lists {
  constructor(
    private readonly rows: Rows<ListEntry>,
    public size: number,
    private readonly said: SaidRows,
    private readonly shared: readonly Summary[],
  ) {}

  get entries(): ListEntry[] {
    return this.rows.all;
  }

  async all(): Promise<ListEntry[]> {
    return this.entries;
  }

  async lookUp(): Promise<IsListed> {
    return (list, pattern) =>
      storedForms({ list, pattern }, true)
        .map(entryKey)
        .some((key) => this.rows.get(key) || this.shared.some(({ hasKey }) => hasKey(key)));
  }

  async lookUpLearned(): Promise<IsLearned> {
    return (address) =>
      spellingsOf(address).some((pattern) => {
        const entry = this.rows.get(entryKey({ list: "allow", pattern }));
        return (entry && wasLearned(entry)) || this.shared.some(({ hasKey }) => hasKey(learnedKey(pattern)));
      });
  }

  add(entries: readonly ListEntry[]): Promise<ListChange[]> {
    return this.edit(entries.map((entry) => ({ ...entry, entry })));
  }

  async edit(edits: readonly ListEdit[]): Promise<ListChange[]> {
    return this.editing(edits, (editor) => editor.edit(edits));
  }

  async restore(changes: readonly ListChange[]): Promise<ListChange[]> {
    return this.editing(changes, (editor) => editor.restore(changes));
  }

  async forget(ids: readonly EntryId[]): Promise<void> {
    this.editing(ids, (editor) => editor.forget(ids));
  }

  private editing<Result>(ids: readonly EntryId[], work: (editor: ListEditor) => Result): Result {
    const forms = ids.flatMap((id) => storedForms(id, true)).flatMap((id) => [id, onOtherList(id)]);
    const before = new Set([...new Set(forms.map(entryKey))].flatMap((key) => this.rows.get(key) ?? []));
    return this.said.change(forms.map(entryTopic), (said) => {
      const editor = new ListEditor([...before], said, Date.now());
      const result = work(editor);
      const after = new Set(editor.entries);
      const size = this.size + after.size - before.size;
      if (size > this.size) checkListSize(size);
      for (const entry of before) if (!after.has(entry)) this.rows.set(entryKey(entry), null);
      for (const entry of after) if (!before.has(entry)) this.rows.set(entryKey(entry), entry);
      this.size = size;
      return result;
    });
  }
}
