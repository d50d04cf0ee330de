import { CommandError } from "../errors";
import { type FlagName, type Flags, spelling, WATCH_FLAGS } from "./flags";

export interface WatchOptions {
  url: string;
  passwordFile: string | null;
  passwordCommand: string | null;
  tokenCommand: string | null;
  caFile: string | null;
  once: boolean;
  dryRun: boolean;
}

const SECRETS: readonly FlagName[] = ["password-file", "password-command", "token-command"];
/** The lists are always used, so asking for them does no harm. */
const ALSO_TAKEN: readonly FlagName[] = [
  "database",
  "json",
  "check",
  "no-autoprune",
  "allowlist",
  "denylist",
  "help",
  "version",
];

/** Null without --watch. */
export function watchOptionsOf({ given }: Flags): WatchOptions | null {
  const last = (name: FlagName): string | null => given.get(name)?.at(-1) ?? null;
  const url = last("watch");
  const stray = [...given.keys()].find((name) =>
    url === null ? name in WATCH_FLAGS : !(name in WATCH_FLAGS || ALSO_TAKEN.includes(name)),
  );
  if (stray)
    throw new CommandError(`${spelling(stray)} ${url === null ? "goes" : "does not go"} with --watch.`);
  if (url === null) return null;
  if (given.get("watch")?.length !== 1)
    throw new CommandError("--watch takes one account. Run it once for each.");
  const [first, second] = SECRETS.filter((name) => given.has(name));
  if (first && second)
    throw new CommandError(`${spelling(first)} and ${spelling(second)} cannot be used together.`);
  return {
    url,
    passwordFile: last("password-file"),
    passwordCommand: last("password-command"),
    tokenCommand: last("token-command"),
    caFile: last("ca-file"),
    once: given.has("once"),
    dryRun: given.has("dry-run"),
  };
}
