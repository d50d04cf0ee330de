// Wires an IMAP account to the pipeline, and keeps looking at it.
import { setTimeout as sleep } from "node:timers/promises";
import type { Places } from "../../engine/data/user-data";
import { DAY_MS } from "../../engine/time";
import { onAlarm, onResume } from "../../pipeline/arrivals/events";
import { wake } from "../../pipeline/arrivals/wake";
import { retryNow } from "../../pipeline/arrivals/work-off";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { unattended } from "../../pipeline/common/tasks";
import { createPipeline } from "../../pipeline/create-pipeline";
import { learnQuietly } from "../../pipeline/learning/learn-quietly";
import type { Pipeline } from "../../pipeline/pipeline";
import type { Options } from "../options/options";
import type { WatchOptions } from "../options/watch";
import { NodeClock } from "./clock";
import { firstRun } from "./first-run";
import type { Address } from "./imap/address";
import { Connection, Offline } from "./imap/connection";
import { ImapHost } from "./imap/host";
import { Listener } from "./imap/listener";
import { type Login, Refusal } from "./imap/login";
import { PORTION } from "./imap/mirror";
import { Server } from "./imap/server";
import { Log } from "./log";
import { EditedDatabase } from "./records/database";
import { Journal } from "./records/journal";
import { WatchRecords } from "./records/records";
import { look, trackFolders } from "./rounds";

/** How often the inbox is asked where nothing tells of new mail. */
const POLL_MS = 1000;
/** How often all tracked folders are looked at. */
const ROUND_MS = 15_000;
const FOLDER_LIST_MS = 45_000;
const QUIET_LEARNING_MS = DAY_MS / 4;
const SAVE_MS = 2000;
const STOP_MS = 5000;
const LOOK_AGAIN_MS = 20;

export interface Setup {
  options: Options;
  watch: WatchOptions;
  address: Address;
  login: Login;
  journalPath: string;
  /** Ends the process at once. */
  fail(error: unknown): never;
}

export class Watcher {
  private readonly log: Log;
  private readonly journal: Journal;
  private readonly connection: Connection;
  private readonly listener: Listener;
  private readonly host: ImapHost;
  private readonly clock: NodeClock;
  private readonly pipeline: Pipeline<WatchRecords>;
  private readonly doneAt = { round: 0, folderList: 0, firstRun: 0, quietLearning: 0 };
  /** The connection's count of logins when all that had happened was last known. */
  private caughtUpOn = 0;
  private configuredFor: unknown[] = [];
  private hasNews = false;

  constructor(private readonly setup: Setup) {
    const { options, watch, login, journalPath, fail } = setup;
    const log = new Log(options.json, watch.dryRun);
    this.log = log;
    this.journal = new Journal(journalPath, watch.dryRun, fail);
    this.connection = new Connection(login, watch.dryRun, (error) => this.loginFailed(error));
    const onNews = (): void => {
      this.hasNews = true;
    };
    // Polling goes on without it, so only a refusal is worth a word.
    this.listener = new Listener(login, onNews, (error) => error instanceof Refusal && fail(error));
    this.host = new ImapHost(new Server(this.connection, this.journal), this.journal, watch.dryRun, (step) =>
      log.acted(step),
    );
    this.clock = new NodeClock((name) => void onAlarm(this.pipeline, name));
    const database = new EditedDatabase(
      options.database,
      { shared: [], autoPrune: options.autoPrune },
      this.journal,
    );
    const records: WatchRecords = new WatchRecords(database, this.journal, {
      onRow: (row, before) => log.recorded(row, before, records.buckets),
      onFailure: fail,
    });
    const ignore = async (): Promise<void> => undefined;
    const notify = {
      ...{ changed: ignore, jobProgressed: ignore, jobEnded: ignore, filtered: ignore },
      ...{ goodMail: ignore, foreignFlag: ignore, failed: async (error: unknown) => this.failed(error) },
    };
    this.pipeline = createPipeline({ mail: this.host, records, clock: this.clock, notify });
  }

  /** Does what is due. Returns whether all of that worked. */
  async once(): Promise<boolean> {
    try {
      while (await this.round());
    } catch (error) {
      this.log.failed(error);
    }
    await this.clock.allDone();
    return this.log.problems === 0;
  }

  async forever(): Promise<never> {
    void this.keepSaving();
    for (;;) {
      try {
        if (await this.round()) continue;
        if (this.connection.has("IDLE")) this.listener.start();
        await this.nextOccasion();
      } catch (error) {
        this.failed(error);
        await sleep(this.connection.isUp ? ROUND_MS : this.connection.pauses.left);
      }
    }
  }

  /** What is not done in time is safe in the journal, and is taken up at the next start. */
  async stop(): Promise<void> {
    this.listener.stop();
    await Promise.race([this.connection.close(), sleep(STOP_MS)]);
    await Promise.race([this.save(), sleep(STOP_MS)]);
    await this.journal.flush();
  }

  /** Returns whether more waits on the server. */
  private async round(): Promise<boolean> {
    const { pipeline, host, connection, doneAt } = this;
    this.hasNews = false;
    const wasAway =
      !connection.isUp || connection.logins !== this.caughtUpOn || hasPassed(doneAt.round, 4 * ROUND_MS);
    if (wasAway) pipeline.caughtUpAt = Infinity;
    if (wasAway || hasPassed(doneAt.folderList, FOLDER_LIST_MS)) {
      await host.server.listFolders();
      doneAt.folderList = Date.now();
    }
    const { logins } = connection;
    await this.configure();
    await trackFolders(pipeline, host);
    // An account that had too little mail to learn from may have enough by now.
    if (!pipeline.records.filter.ready && hasPassed(doneAt.firstRun, QUIET_LEARNING_MS)) {
      await firstRun(pipeline, this.log);
      doneAt.firstRun = Date.now();
    }

    const isQuick = !hasPassed(doneAt.round, ROUND_MS) && !wasAway;
    const isBehind = await look(pipeline, host, this.journal, isQuick);
    if (!isQuick) doneAt.round = Date.now();
    if (isBehind) await this.roomForMore();
    else if (wasAway) await this.caughtUp(logins);
    if (!isBehind && hasPassed(doneAt.quietLearning, QUIET_LEARNING_MS)) {
      doneAt.quietLearning = Date.now();
      void unattended(pipeline, () => learnQuietly(pipeline));
    }
    return isBehind;
  }

  private async caughtUp(logins: number): Promise<void> {
    const { pipeline, setup } = this;
    const { user, host } = setup.address;
    pipeline.caughtUpAt = Date.now();
    this.caughtUpOn = logins;
    void unattended(pipeline, () =>
      Promise.all([onResume(pipeline, true), retryNow(pipeline), wake(pipeline, "all")]),
    );
    await this.journal.flush();
    if (!setup.watch.once) this.log.line("watching", `watching ${user} on ${host}`, { user, host });
  }

  private async roomForMore(): Promise<void> {
    const { records, batchesUnderWay } = this.pipeline;
    while (batchesUnderWay.size > 0 && (await records.arrivals.countUntried()) > PORTION / 2)
      await sleep(LOOK_AGAIN_MS);
  }

  private async nextOccasion(): Promise<void> {
    const since = Date.now();
    const isDue = (): boolean =>
      hasPassed(this.doneAt.round, ROUND_MS) || (!this.listener.isListening && hasPassed(since, POLL_MS));
    while (!this.hasNews && !isDue()) await sleep(5 * LOOK_AGAIN_MS);
  }

  /** Follows the database and the list of folders. */
  private async configure(): Promise<void> {
    const { host, pipeline, log } = this;
    const { records } = pipeline;
    await records.database.refresh();
    const [{ records: stored }, { folders }] = [records.database, host.server];
    if (this.configuredFor[0] === stored && this.configuredFor[1] === folders) return;
    this.configuredFor = [stored, folders];
    const { user } = this.setup.address;
    const { name, addresses } = accountIn(stored.places, user);
    host.account = { ...host.account, name, addresses, folders };
    for (const missing of records.configureFor(host.account))
      log.notice(`the database names ${missing}, which is not in this account.`);
    const map = await loadFolderMap(pipeline);
    if (map.watched.length === 0) log.notice("the database's settings switch this account off.");
    if (!map.all.some(({ id }) => map.isJunk(id)))
      log.notice("the account has no junk folder. Make one named Junk.");
  }

  private async keepSaving(): Promise<void> {
    for (;;) {
      await sleep(SAVE_MS);
      if (this.pipeline.records.database.isWorthSaving && !(await this.save())) await sleep(ROUND_MS);
    }
  }

  private async save(): Promise<boolean> {
    try {
      if (!this.setup.watch.dryRun) await this.pipeline.records.database.save();
      return true;
    } catch (error) {
      this.log.failed(error);
      return false;
    }
  }

  /** A server that has never been reached may be a slip of the pen. One that has is waited for. */
  private loginFailed(error: unknown): void {
    const isKnown = !this.journal.isNew || this.connection.logins > 0;
    if (error instanceof Refusal || !isKnown || this.setup.watch.once) this.setup.fail(error);
    this.log.failed(error);
  }

  private failed(error: unknown): void {
    // The login that failed has been named.
    if (!(error instanceof Offline)) this.log.failed(error);
  }
}

function hasPassed(since: number, milliseconds: number): boolean {
  return Math.abs(Date.now() - since) >= milliseconds;
}

/** The account of the add-on's backup that this login stands for. A login need not be an address. */
function accountIn(
  { accounts }: Places,
  user: string,
): Pick<Places["accounts"][number], "name" | "addresses"> {
  const login = user.toLowerCase();
  const onServers = accounts.filter(({ type }) => type === "imap");
  const named = onServers.filter(({ addresses }) =>
    addresses.some((each) => [each, each.split("@")[0]].includes(login)),
  );
  const [match, other] = named.length > 0 || login.includes("@") ? named : onServers;
  return match && !other ? match : { name: user, addresses: login.includes("@") ? [login] : [] };
}
