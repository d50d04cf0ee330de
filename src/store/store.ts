import { type Bucket, BucketIds, changedBuckets, idAfter } from "../engine/buckets/bucket";
import { readSettings, type Settings } from "../engine/data/settings";
import type { NamedSource } from "../engine/data/user-data";
import type { DecisionContext } from "../engine/decision/decide";
import { changedRules, type Rule } from "../engine/decision/rules";
import type { Label } from "../engine/decision/verdict";
import { Filter } from "../engine/filter";
import { stillNeeded } from "../engine/junk/rating";
import { taughtByLabel } from "../engine/lessons/lesson-store";
import { HASH_VERSION, TOKENISER_VERSION } from "../engine/tokens/token-hash";
import { Mutex } from "../pipeline/common/mutex";
import type { Records } from "../pipeline/records";
import { Database } from "./database";
import { History } from "./history/history";
import { Tallies } from "./history/tallies";
import { Lists } from "./lists";
import { Arrivals } from "./mail-state/arrivals";
import { FingerprintBags } from "./mail-state/fingerprint-bags";
import { TrackedFolders } from "./mail-state/tracked-folders";
import { Trails } from "./mail-state/trails";
import type { Meta } from "./meta";
import { renameFolders } from "./rename-folders";
import { SaidTable } from "./said";
import { Lessons } from "./training/lessons";
import { sourceFrom, sourceRow } from "./training/sources";
import { Words } from "./training/words";

/** Everything that Chaff keeps. What each verdict needs is also held in memory. */
export class Store implements Records {
  readonly filter: Filter = new Filter(this, () => this.database.now());
  readonly said: SaidTable;
  readonly lists: Lists;
  readonly history: History;
  readonly tallies: Tallies;
  readonly arrivals: Arrivals;
  readonly folders: TrackedFolders;
  readonly words: Words;
  /** The mail that quiet learning has dealt with. */
  readonly examined: FingerprintBags;
  readonly trails: Trails;
  settings: Settings = readSettings(undefined);
  rules: Rule[] = [];
  buckets: Bucket[] = [];
  sources: NamedSource[] = [];
  private readonly configurers = new Mutex();

  private constructor(
    readonly database: Database,
    readonly lessons: Lessons,
  ) {
    this.said = new SaidTable(database);
    this.lists = new Lists(database, this.said);
    this.history = new History(database);
    this.tallies = new Tallies(database);
    this.arrivals = new Arrivals(database);
    this.folders = new TrackedFolders(database);
    this.examined = new FingerprintBags(database.seen);
    this.trails = new Trails(database);
    this.words = new Words(database, 0);
  }

  static async open(name?: string, now?: () => number): Promise<Store> {
    const database = new Database(name, now);
    await database.openChecked();
    const store = new Store(database, await Lessons.open(database));
    const [versions] = await Promise.all([database.getMeta("versions"), store.reload()]);
    if (!versions) {
      await database.atomically(() =>
        database.putMeta("versions", { tokeniser: TOKENISER_VERSION, hash: HASH_VERSION }),
      );
    }
    return store;
  }

  get bucketModels(): DecisionContext["bucketModels"] {
    return {
      own: this.lessons.models.buckets,
      imported: this.sources.flatMap(({ bucketModel }) => bucketModel ?? []),
      scores: this.lessons.scores,
    };
  }

  get bucketIds(): number[] {
    return this.buckets.map(({ id }) => id);
  }

  get taught(): Record<Label, number> {
    return taughtByLabel(this.lessons.ledger);
  }

  get needed(): Record<Label, number> {
    return stillNeeded(this.filter.knowledge, this.taught);
  }

  atomically<Result>(writes: () => Promise<Result>): Promise<Result> {
    return this.database.atomically(writes);
  }

  getMeta<Key extends keyof Meta>(key: Key): Promise<Meta[Key] | undefined> {
    return this.database.getMeta(key);
  }

  putMeta<Key extends keyof Meta>(key: Key, value: Meta[Key]): Promise<unknown> {
    return this.database.putMeta(key, value);
  }

  deleteMeta(key: keyof Meta): Promise<void> {
    return this.database.meta.delete(key);
  }

  storedSettings(): Promise<Settings> {
    return this.database.settings();
  }

  renameFolders(newId: (text: string) => string): Promise<void> {
    return renameFolders(this.database, this.folders, newId);
  }

  async pruneIfTooLarge(): Promise<boolean> {
    const tooLarge = this.filter.isTooLarge(this.words.count);
    if (tooLarge) await this.prune();
    return tooLarge;
  }

  prune(): Promise<void> {
    return this.configuring(async () => {
      await this.filter.prune(await this.words.all(), async ({ sources, words }) => {
        if (this.settings.keepWords) await this.words.replaceAll(words);
        await this.database.sources.bulkPut(
          sources.filter((each) => !this.sources.includes(each)).map(sourceRow),
        );
      });
      await this.reload();
    });
  }

  configuring<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.configurers.run(task);
  }

  async configure(writes: () => Promise<unknown>): Promise<void> {
    await this.database.atomically(writes);
    await this.reloadConfiguration();
  }

  /** Call inside a transaction. What differs from the stored rules is noted as said now. */
  async putRules(rules: Rule[]): Promise<void> {
    await this.said.note(changedRules((await this.database.getMeta("rules")) ?? [], rules));
    await this.database.putMeta("rules", rules);
  }

  /** As `putRules`. It also uses up the ids of new buckets. */
  async putBuckets(buckets: Bucket[]): Promise<void> {
    await this.said.note(changedBuckets((await this.database.getMeta("buckets")) ?? [], buckets));
    await this.database.putMeta(
      "nextBucketId",
      Math.max((await this.unusedBucketIds()).next, idAfter(buckets)),
    );
    await this.database.putMeta("buckets", buckets);
  }

  async unusedBucketIds(): Promise<BucketIds> {
    return new BucketIds((await this.database.getMeta("nextBucketId")) ?? 0);
  }

  async reload(): Promise<void> {
    const [sources] = await Promise.all([this.database.sources.toArray(), this.reloadConfiguration()]);
    this.sources = sources.map(sourceFrom).sort((a, b) => a.time - b.time);
  }

  private async reloadConfiguration(): Promise<void> {
    const { database } = this;
    const [settings, rules = [], buckets = []] = await Promise.all([
      database.settings(),
      database.getMeta("rules"),
      database.getMeta("buckets"),
    ]);
    this.settings = settings;
    this.rules = rules;
    this.buckets = buckets;
    await this.words.reload();
  }
}
