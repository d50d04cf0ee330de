import type { Settings } from "../../engine/data/settings";
import type { NamedSource, UserData, Word } from "../../engine/data/user-data";
import { Filter, type Holdings } from "../../engine/filter";
import type { Knowledge } from "../../engine/junk/knowledge";
import { taughtByLabel } from "../../engine/lessons/lesson-store";
import { MemoryLessons } from "../../engine/lessons/memory-lessons";
import type { AnalyseOptions } from "../../engine/tokens/analysis";
import type { Options } from "../options/options";
import type { Contents } from "./contents";
import { needsQsfKeys, ratingKnowledge, sharedSources } from "./knowledge";
import type { Summary } from "./summary";

/** A database's contents as a filter that can learn. Their models change in place. */
export class OpenFilter implements Holdings {
  readonly filter: Filter = new Filter(this, Date.now);
  readonly lessons: MemoryLessons;
  readonly settings: Settings;
  sources: NamedSource[];
  lessonsTokeniser: UserData["lessonsTokeniser"];
  private words: Word[];

  constructor(
    private readonly opened: Contents,
    private readonly shared: readonly Summary[] = [],
  ) {
    const { data, models, senders } = opened;
    this.lessons = new MemoryLessons(data.lessons, data.scores, models, senders);
    ({ settings: this.settings, sources: this.sources, words: this.words } = data);
    this.lessonsTokeniser = data.lessonsTokeniser;
  }

  get contents(): Contents {
    const { lessons, sources, words, lessonsTokeniser, opened } = this;
    const data = {
      ...opened.data,
      lessons: lessons.all,
      scores: lessons.scores,
      sources,
      words,
      lessonsTokeniser,
    };
    return { ...opened, data, models: lessons.models };
  }

  get reading(): AnalyseOptions {
    const qsfKeys = needsQsfKeys([...this.sources, ...sharedSources(this.shared)]);
    return { ignoredWords: this.settings.ignoredWords, qsfKeys };
  }

  ratesWith(own: Knowledge): { knowledge: Knowledge; ready: boolean } {
    return ratingKnowledge(own, taughtByLabel(this.lessons.ledger), this.shared);
  }

  async prune(): Promise<Contents> {
    ({ sources: this.sources, words: this.words } = await this.filter.prune(this.words));
    return this.contents;
  }

  async withinSizeLimit({ autoPrune }: Options): Promise<Contents> {
    return autoPrune && this.filter.isTooLarge(this.words.length) ? this.prune() : this.contents;
  }
}
