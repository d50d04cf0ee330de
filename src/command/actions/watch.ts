// --watch: filters an IMAP account.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setFlagsFromString } from "node:v8";
import { LockedError, openLocked } from "../database/lock";
import { CommandError, EXIT, warn } from "../errors";
import type { Options } from "../options/options";
import type { WatchOptions } from "../options/watch";
import { writeJson } from "../streams";
import { type Address, addressOf } from "../watch/imap/address";
import { loginTo } from "../watch/imap/login";
import { Watcher } from "../watch/watcher";

export async function watchAccount(options: Options): Promise<number> {
  // V8 would let a flood's garbage grow to several times what is in use.
  setFlagsFromString("--heap-growing-percent=50");
  const watch = options.watch as WatchOptions;
  const address = addressOf(watch.url);
  const login = await loginTo(address, watch);
  const journalPath = journalPathOf(options.database, address);
  if (!watch.dryRun) await lockOut(journalPath, address);
  const fail = (error: unknown): never => {
    const cause = error instanceof Error ? error.message : String(error);
    warn(cause);
    if (options.json) writeJson({ error: cause });
    process.exit(EXIT.failed);
  };
  const watcher = new Watcher({ options, watch, address, login, journalPath, fail });
  const stopped = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]).then(() => true);
  const isWell = await Promise.race([stopped, watch.once ? watcher.once() : watcher.forever()]);
  await watcher.stop();
  return isWell ? EXIT.ok : EXIT.failed;
}

function journalPathOf(database: string, { user, host, port }: Address): string {
  return `${database}.watch-${createHash("sha256").update(`${user}\n${host}\n${port}`).digest("hex").slice(0, 12)}`;
}

/** The lock lasts as long as the process. */
async function lockOut(journalPath: string, { user, host }: Address): Promise<void> {
  mkdirSync(dirname(journalPath), { recursive: true, mode: 0o700 });
  try {
    await openLocked(`${journalPath}.lock`, "fail");
  } catch (error) {
    throw error instanceof LockedError
      ? new CommandError(`another chaff watches ${user} on ${host} already.`)
      : error;
  }
}
