import type { Bucket } from "../../engine/buckets/bucket";
import type { BucketModels } from "../../engine/buckets/counts";
import type { Said } from "../../engine/data/said-times";
import type { Settings } from "../../engine/data/settings";
import { cellCount } from "../../engine/data/size-limit";
import type { NamedSource, Places, Word } from "../../engine/data/user-data";
import type { Rule } from "../../engine/decision/rules";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { Filter, type Holdings } from "../../engine/filter";
import type { Knowledge } from "../../engine/junk/knowledge";
import { taughtByLabel } from "../../engine/lessons/lesson-store";
import type { MemoryLessons } from "../../engine/lessons/memory-lessons";
import type { ListEntry } from "../../engine/senders/list-entry";
import type { CoreRecords } from "../../pipeline/records";
import { ratingKnowledge } from "./knowledge";
import { Lists, SaidRows } from "./lists";
import type { Rows } from "./rows";
import type { Summary } from "./summary";

export type Totals = Record<Label | "counts" | "listEntries", number>;

interface Parts extends Pick<DatabaseRecords, "settings" | "rules" | "buckets" | "sources" | "places"> {
  lists: Rows<ListEntry>;
  listEntries: number;
  said: Rows<Said>;
}

/** A database as the pipeline uses it. What is done to it is saved as a whole by whoever opened it, or not at all. */
export abstract class DatabaseRecords implements CoreRecords, Holdings {
  abstract readonly lessons: Pick<MemoryLessons, keyof MemoryLessons>;
  abstract readonly words: { readonly size: number; add(words: readonly Word[]): Promise<void> };
  readonly filter: Filter = new Filter(this, Date.now);
  readonly settings: Settings;
  readonly rules: Rule[];
  readonly buckets: Bucket[];
  readonly places: Places;
  readonly lists: Lists;
  readonly said: SaidRows;
  sources: NamedSource[];

  constructor(
    parts: Parts,
    protected readonly shared: readonly Summary[],
  ) {
    this.settings = parts.settings;
    this.rules = parts.rules;
    this.buckets = parts.buckets;
    this.places = parts.places;
    this.sources = parts.sources;
    this.said = new SaidRows(parts.said);
    this.lists = new Lists(parts.lists, parts.listEntries, this.said, shared);
  }

  get bucketIds(): number[] {
    return this.buckets.map(({ id }) => id);
  }

  get bucketModels(): BucketModels {
    const { models, scores } = this.lessons;
    return {
      own: models.buckets,
      imported: this.sources.flatMap(({ bucketModel }) => bucketModel ?? []),
      scores,
    };
  }

  get totals(): Totals {
    const { lessons, sources, lists } = this;
    const messagesOf = (label: Label): number =>
      sources.reduce(
        (sum, { model }) => sum + model.totals(CATEGORY[label]).lessons,
        taughtByLabel(lessons.ledger)[label],
      );
    return {
      junk: messagesOf("junk"),
      good: messagesOf("good"),
      counts: cellCount(lessons.models, sources),
      listEntries: lists.size,
    };
  }

  get isTooLarge(): boolean {
    return this.filter.isTooLarge(this.words.size);
  }

  ratesWith(own: Knowledge): { knowledge: Knowledge; ready: boolean } {
    return ratingKnowledge(own, taughtByLabel(this.lessons.ledger), this.shared);
  }

  atomically<Result>(writes: () => Promise<Result>): Promise<Result> {
    return writes();
  }
}
