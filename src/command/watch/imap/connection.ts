// The connection that does the work, one task at a time. It logs in again when it must, ever more slowly.
import { setTimeout as sleep } from "node:timers/promises";
import type { ImapFlow, MailboxObject } from "imapflow";
import { ChaffError } from "../../../engine/chaff-error";
import { Mutex } from "../../../pipeline/common/mutex";
import type { Login } from "./login";

/** A server that says nothing for so long is gone. */
const SILENCE_MS = 45_000;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 60_000;
/** A task waits for a pause this short, and fails during a longer one. */
const PATIENCE_MS = 4000;

/** The time between logins, which doubles while they follow each other closely. */
export class Pauses {
  private pause = 0;
  private lastAt = 0;

  get left(): number {
    return Math.max(0, this.lastAt + this.pause - Date.now());
  }

  noteLogin(): void {
    const wasSteady = Date.now() - this.lastAt > 2 * LONGEST_PAUSE_MS;
    this.pause = wasSteady ? FIRST_PAUSE_MS : Math.min(2 * this.pause, LONGEST_PAUSE_MS);
    this.lastAt = Date.now();
  }
}

/** No connection could be made, so the task has not begun. */
export class Offline extends ChaffError {
  constructor() {
    super("noAnswer");
  }
}

export class Connection {
  /** Rises with each login. */
  logins = 0;
  readonly pauses = new Pauses();
  private client: ImapFlow | undefined;
  private readonly mutex = new Mutex();

  constructor(
    private readonly login: Login,
    private readonly isReadOnly: boolean,
    private readonly onLoginFailure: (error: unknown) => void,
  ) {}

  get isUp(): boolean {
    return this.client?.usable === true;
  }

  has(capability: string): boolean {
    return this.client?.capabilities.has(capability) === true;
  }

  /** Fails with `noAnswer` if the line breaks. */
  use<Result>(task: (client: ImapFlow) => Promise<Result>): Promise<Result> {
    return this.mutex.run(async () => {
      const client = await this.connected();
      return task(client).catch((error: unknown) => {
        throw client.usable ? error : new ChaffError("noAnswer");
      });
    });
  }

  /** `isFresh` says that the folder has just been opened. */
  inFolder<Result>(
    path: string,
    task: (client: ImapFlow, mailbox: MailboxObject, isFresh: boolean) => Promise<Result>,
  ): Promise<Result> {
    return this.use(async (client) => {
      if (client.mailbox && client.mailbox.path === path) return task(client, client.mailbox, false);
      const mailbox = await client.mailboxOpen(path, { readOnly: this.isReadOnly }).catch((error) => {
        throw error.mailboxMissing ? new ChaffError("folderMissing", path) : error;
      });
      return task(client, mailbox, true);
    });
  }

  /** Lets the tasks that were asked for end. Later ones never begin. */
  close(): Promise<void> {
    const closed = this.mutex.run(async () => this.client?.logout().catch(() => undefined));
    void this.mutex.run(() => new Promise(() => undefined));
    return closed;
  }

  private async connected(): Promise<ImapFlow> {
    if (this.client?.usable) return this.client;
    this.client?.close();
    if (this.pauses.left > PATIENCE_MS) throw new Offline();
    await sleep(this.pauses.left);
    this.pauses.noteLogin();
    try {
      this.client = await this.login({ disableAutoIdle: true, socketTimeout: SILENCE_MS });
    } catch (error) {
      this.onLoginFailure(error);
      throw new Offline();
    }
    this.logins++;
    return this.client;
  }
}
