// The second connection. It only waits in the inbox, so that no command has to break off an IDLE first.
import { setTimeout as sleep } from "node:timers/promises";
import type { ImapFlow } from "imapflow";
import { Pauses } from "./connection";
import type { Login } from "./login";

/** Renewing IDLE so often keeps routers from forgetting the line, and shows when it is dead. */
const RENEWAL_MS = 60_000;

export class Listener {
  private client: ImapFlow | undefined;
  private isOn = false;

  constructor(
    private readonly login: Login,
    private readonly onChange: () => void,
    private readonly onLoginFailure: (error: unknown) => void,
  ) {}

  get isListening(): boolean {
    return this.client?.idling === true;
  }

  start(): void {
    if (!this.isOn) void this.listen();
  }

  stop(): void {
    this.isOn = false;
    this.client?.close();
  }

  private async listen(): Promise<void> {
    this.isOn = true;
    for (const pauses = new Pauses(); this.isOn; await sleep(pauses.left)) {
      pauses.noteLogin();
      await this.idle().catch(this.onLoginFailure);
      this.client?.close();
      this.onChange();
    }
  }

  private async idle(): Promise<void> {
    const options = { disableAutoIdle: true, maxIdleTime: RENEWAL_MS, socketTimeout: 1.5 * RENEWAL_MS };
    const client = await this.login(options);
    this.client = client;
    for (const event of ["exists", "expunge"]) client.on(event, this.onChange);
    await client.mailboxOpen("INBOX", { readOnly: true });
    // Mail may have come before the folder was open.
    this.onChange();
    await client.idle();
  }
}
