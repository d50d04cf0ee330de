import type { Bucket } from "../../../engine/buckets/bucket";
import type { Actions, Settings } from "../../../engine/data/settings";
import type { NamedSource } from "../../../engine/data/user-data";
import type { Rule } from "../../../engine/decision/rules";
import { Filter } from "../../../engine/filter";
import type { HistoryRow } from "../../../engine/history/history-row";
import { FolderMap } from "../../../pipeline/common/folder-map";
import { inThisProfile } from "../../../pipeline/common/folder-mapping";
import type { Account } from "../../../pipeline/mail-host";
import type { Records } from "../../../pipeline/records";
import type { Values } from "../../../pipeline/rows";
import type { EditedDatabase } from "./database";
import { History } from "./history";
import type { Journal, Table } from "./journal";
import { lessonsIn } from "./lessons";
import { arrivalsIn, bagsIn, foldersIn, trailsIn } from "./mail-state";

interface Hooks {
  onRow(row: HistoryRow, before: HistoryRow | undefined): void;
  /** Must end the process: half a transaction is then never written. */
  onFailure(error: unknown): never;
}

/** Lessons, lists, rules and buckets are the database's. What is known of single messages is the journal's. */
export class WatchRecords implements Records {
  readonly filter: Filter = new Filter(this, Date.now);
  readonly lessons: Records["lessons"];
  readonly history: History;
  readonly examined: Records["examined"];
  readonly arrivals: Records["arrivals"];
  readonly folders: Records["folders"];
  readonly trails: Records["trails"];
  /** Only the add-on's pages show these. */
  readonly tallies = { add: async (): Promise<void> => undefined };
  settings: Settings;
  rules: Rule[] = [];
  buckets: Bucket[] = [];
  sources: NamedSource[] = [];
  private readonly values: Table<keyof Values, unknown>;

  readonly words: Records["words"] = {
    add: async (words) => void (words.length > 0 && (await this.database.apply({ kind: "words", words }))),
  };

  readonly said: Records["said"] = {
    find: (topics) => this.database.records.said.find(topics),
    note: async (topics) => void (await this.database.apply({ kind: "said", topics })),
  };

  readonly lists: Records["lists"] = {
    lookUp: () => this.database.records.lists.lookUp(),
    lookUpLearned: () => this.database.records.lists.lookUpLearned(),
    all: () => this.database.records.lists.all(),
    add: (entries) => this.lists.edit(entries.map((entry) => ({ ...entry, entry }))),
    edit: async (edits) => (edits.length > 0 ? this.database.apply({ kind: "editLists", edits }) : []),
    restore: async (changes) => this.database.apply({ kind: "restoreLists", changes }),
    forget: async (ids) => void (await this.database.apply({ kind: "forgetLists", ids })),
  };

  constructor(
    readonly database: EditedDatabase,
    journal: Journal,
    private readonly hooks: Hooks,
  ) {
    this.lessons = lessonsIn(database, (writes) => this.atomically(writes));
    this.history = new History(journal, hooks.onRow);
    this.examined = bagsIn(journal);
    this.arrivals = arrivalsIn(journal);
    this.folders = foldersIn(journal);
    this.trails = trailsIn(journal);
    this.values = journal.table("values");
    this.settings = database.records.settings;
  }

  get bucketIds(): number[] {
    return this.buckets.map(({ id }) => id);
  }

  get bucketModels(): Records["bucketModels"] {
    return this.database.records.bucketModels;
  }

  /** Takes the database's settings and buckets, with this account's folders. Returns those that it lacks. */
  configureFor(account: Account): string[] {
    const { settings, buckets, rules, sources, places } = this.database.records;
    const map = new FolderMap([account], settings, []);
    const { data: here, missing } = inThisProfile({ settings, buckets, rules, sources }, places, map);
    const { junkActions, unsureActions } = here.settings;
    ({ rules: this.rules, buckets: this.buckets, sources: this.sources } = here);
    this.settings = {
      ...here.settings,
      ...{ junkActions: onServer(junkActions), unsureActions: onServer(unsureActions) },
      // Nothing here could lift a pause that a backup has brought along.
      ...{ paused: false, notifyGood: false },
    };
    return missing;
  }

  /** No record waits for a disk, so `writes` end within one task, and go into one frame of the journal. */
  atomically<Result>(writes: () => Promise<Result>): Promise<Result> {
    return writes().catch(this.hooks.onFailure);
  }

  async getMeta<Key extends keyof Values>(key: Key): Promise<Values[Key] | undefined> {
    return structuredClone(this.values.get(key)) as Values[Key] | undefined;
  }

  async putMeta<Key extends keyof Values>(key: Key, value: Values[Key]): Promise<void> {
    this.values.set(key, structuredClone(value));
  }

  async deleteMeta(key: keyof Values): Promise<void> {
    this.values.delete(key);
  }

  async storedSettings(): Promise<Settings> {
    return this.settings;
  }

  /** Saving does that. */
  async pruneIfTooLarge(): Promise<boolean> {
    return false;
  }

  configuring = unconfigurable;
  configure = unconfigurable;
  putRules = unconfigurable;
  renameFolders = unconfigurable;
}

function unconfigurable(): never {
  throw new Error("The watcher changes no settings, rules or buckets.");
}

/** Mail is never marked as read. A junk flag would go along with a rescue, and have other programs junk it again. */
function onServer({ move, tag, markJunk }: Actions): Actions {
  return { move, tag: tag || (markJunk && !move), markJunk: false, markRead: false };
}
