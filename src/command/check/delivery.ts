// Checks that start the command anew, as a delivery does.
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { GTUBE } from "../../engine/mail/facts";
import { CommandError } from "../errors";
import type { Options } from "../options/options";
import { findProgram } from "../programs";

const MESSAGE = `From: test@chaff.invalid\nSubject: Test\n\n${GTUBE}\n`;
/** Node reserves far more than it uses: 1 GB is enough for Node 20, and 2 GB for Node 24. */
const ENOUGH_MB = 2048;
const MEND_DOVECOT = "vsz_limit = 2G";
const TIME_LIMIT_MS = 30_000;
const UNITS = "BKMGT";

export const deliveryChecks = { memory, GTUBE: gtube };

function gtube(options: Options): string {
  const { stdout, stderr, signal, error } = filterTestMessage(options);
  if (/^X-Spam: YES$/m.test(stdout ?? "")) return "the test message came out marked as junk.";
  const cause = error?.message ?? (signal ? `the command died by ${signal}.` : stderr.trim().split("\n")[0]);
  throw new CommandError(`the test message was not marked: ${cause || "-M has taught it as good."}`);
}

/** Dovecot caps the address space of the services that run Sieve, and so of the programs that they start. */
function memory(options: Options): string {
  const startsWithin = (megabytes: number): boolean =>
    megabytes === 0 || filterTestMessage(options, megabytes).stdout?.includes(GTUBE);
  const { services, limitOf } = dovecotSettings();
  const tooLow = services.filter((service) => !startsWithin(limitOf(service)));
  if (tooLow.length > 0) {
    const limits = tooLow.map((service) => `${limitOf(service)} MB for ${service}`).join(" and ");
    const mends = tooLow.map((service) => `service ${service} { ${MEND_DOVECOT} }`).join(" and ");
    throw new CommandError(`Node cannot start within Dovecot's limit of ${limits}. Set ${mends}.`);
  }
  if (services.length > 0) return `Node starts within Dovecot's limit for ${services.join(" and ")}.`;
  const needed = startsWithin(ENOUGH_MB) ? `set ${MEND_DOVECOT}` : "set vsz_limit = 0";
  return `no Dovecot was found that runs programs from Sieve. For one that does, ${needed} for lmtp and imap.`;
}

/** The services that can run a program from Sieve, and their limits in MB, where 0 is none. */
function dovecotSettings(): { services: string[]; limitOf(service: string): number } {
  const doveconf = findProgram("doveconf");
  const all = (doveconf && spawnSync(doveconf, { encoding: "utf8", timeout: TIME_LIMIT_MS }).stdout) || "";
  const section = (start: string): string =>
    new RegExp(`^${start} \\{\\n[^]*?^\\}`, "m").exec(all)?.[0] ?? "";
  const megabytes = (text: string, name: string): number | undefined => {
    const [, number, unit = "B"] = new RegExp(`^ *${name} = (\\d+) ?([${UNITS}])?`, "im").exec(text) ?? [];
    const size = Number(number) * 1024 ** (UNITS.indexOf(unit.toUpperCase()) - 2);
    return Number.isNaN(size) || size > 2 ** 40 ? undefined : Math.ceil(size);
  };
  const used = { lmtp: /^protocols(?: =.*| \{[^}]*)\blmtp\b/m.test(all), imap: /\bimap_sieve\b/.test(all) };
  return {
    services: all.includes("sieve_extprograms")
      ? (["lmtp", "imap"] as const).filter((each) => used[each])
      : [],
    limitOf(service) {
      const own = section(`service ${service}`);
      if (/vsz_limit = unlimited/.test(own)) return 0;
      return megabytes(own, "vsz_limit") ?? megabytes(all, "default_vsz_limit") ?? 0;
    },
  };
}

function filterTestMessage(
  { database, sharedDatabases }: Options,
  megabytes?: number,
): SpawnSyncReturns<string> {
  const limit = megabytes ? `ulimit -v ${megabytes * 1024};` : "";
  const flags = ["-d", database, ...sharedDatabases.flatMap((path) => ["-g", path])];
  const command = [process.execPath, process.argv[1] as string, ...flags];
  return spawnSync("/bin/sh", ["-c", `ulimit -c 0; ${limit} exec "$@"`, "sh", ...command], {
    input: MESSAGE,
    encoding: "utf8",
    timeout: TIME_LIMIT_MS,
  });
}
