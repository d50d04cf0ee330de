import { topicKey } from "../../engine/data/said-times";
import type { UserData, Word } from "../../engine/data/user-data";
import { MemoryLessons } from "../../engine/lessons/memory-lessons";
import { entryKey } from "../../engine/senders/list-entry";
import type { Contents } from "./contents";
import { DatabaseRecords } from "./records";
import { Rows } from "./rows";
import type { Summary } from "./summary";

/** A database with all its contents in memory. Their models change in place. */
export class OpenFilter extends DatabaseRecords {
  readonly lessons: MemoryLessons;
  readonly words = new WordSet();
  lessonsTokeniser: UserData["lessonsTokeniser"];

  constructor(
    private readonly opened: Contents,
    shared: readonly Summary[] = [],
  ) {
    const { data, models, senders, places } = opened;
    const lists = new Rows(data.lists.map((entry) => [entryKey(entry), entry]));
    const said = new Rows(data.said.map((each) => [topicKey(each), each]));
    super({ ...data, places, lists, listEntries: data.lists.length, said }, shared);
    this.lessons = new MemoryLessons(data.lessons, data.scores, models, senders);
    this.lessonsTokeniser = data.lessonsTokeniser;
    this.words.put(data.words);
  }

  get contents(): Contents {
    const { lessons, sources, lessonsTokeniser, opened } = this;
    const data = {
      ...opened.data,
      lessons: lessons.all,
      scores: lessons.scores,
      lists: this.lists.entries,
      said: this.said.all(),
      words: this.words.all,
      sources,
      lessonsTokeniser,
    };
    return { ...opened, data, models: lessons.models };
  }

  async prune(): Promise<Contents> {
    const { sources, words } = await this.filter.prune(this.words.all);
    this.sources = sources;
    this.words.clear();
    this.words.put(words);
    return this.contents;
  }

  async withinSizeLimit({ autoPrune }: { autoPrune: boolean }): Promise<Contents> {
    return autoPrune && this.isTooLarge ? this.prune() : this.contents;
  }
}

class WordSet extends Map<number, Word> {
  get all(): Word[] {
    return [...this.values()];
  }

  put(words: readonly Word[]): void {
    for (const word of words) this.set(word.token, word);
  }

  async add(words: readonly Word[]): Promise<void> {
    this.put(words);
  }
}
