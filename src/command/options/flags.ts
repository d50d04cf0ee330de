// Splits the command line as GNU getopt does for qsf: bundled letters, and long names cut to a unique start.
import { parseArgs } from "node:util";

const flag = (short: string) => ({ type: "boolean", short }) as const;
const valued = (short: string) => ({ type: "string", short }) as const;

export const WATCH_FLAGS = {
  watch: { type: "string" },
  "password-file": { type: "string" },
  "password-command": { type: "string" },
  "token-command": { type: "string" },
  "ca-file": { type: "string" },
  once: { type: "boolean" },
  "dry-run": { type: "boolean" },
} as const;

const FLAGS = {
  database: valued("d"),
  global: valued("g"),
  "plain-map": valued("P"),
  subject: flag("s"),
  "subject-marker": valued("S"),
  "header-marker": valued("H"),
  "no-header": flag("n"),
  "add-rating": flag("r"),
  asterisk: flag("A"),
  test: flag("t"),
  allowlist: flag("a"),
  denylist: flag("y"),
  level: valued("L"),
  threshold: { type: "string" },
  "min-tokens": valued("Q"),
  email: valued("e"),
  "email-only": { type: "string" },
  verbose: flag("v"),
  train: flag("T"),
  "mark-spam": flag("m"),
  "mark-nonspam": flag("M"),
  weight: valued("w"),
  dump: flag("D"),
  restore: flag("R"),
  tokens: flag("O"),
  merge: valued("E"),
  benchmark: flag("B"),
  help: flag("h"),
  version: flag("V"),
  "no-autoprune": flag("N"),
  prune: flag("p"),
  "prune-max": valued("X"),
  explain: { type: "boolean" },
  json: { type: "boolean" },
  category: { type: "string" },
  sent: { type: "string" },
  check: { type: "boolean" },
  ...WATCH_FLAGS,
} as const;

export type FlagName = keyof typeof FLAGS;

const SYNONYMS: Partial<Record<FlagName, FlagName>> = { threshold: "level", "email-only": "email" };
/** These take their file as `--dump=FILE` too. */
const WITH_OPTIONAL_FILE: readonly FlagName[] = ["dump", "restore"];

export interface Flags {
  /** One value for each time that a flag was given, empty where it takes none. */
  given: Map<FlagName, string[]>;
  operands: string[];
  /** Gathered, not thrown: what is to be done after a mistake depends on the other flags. */
  mistakes: string[];
}

export function readFlags(args: readonly string[]): Flags {
  const flags: Flags = { given: new Map(), operands: [], mistakes: [] };
  for (const token of parseArgs({ args: [...args], options: FLAGS, strict: false, tokens: true }).tokens) {
    if (token.kind === "positional") flags.operands.push(token.value);
    if (token.kind !== "option") continue;
    const { rawName, value, index } = token;
    if (!isFlagName(token.name)) {
      const [full, ...others] = rawName.startsWith("--") ? namesStartingWith(token.name) : [];
      if (full && others.length === 0)
        return readFlags(args.with(index, value === undefined ? `--${full}` : `--${full}=${value}`));
      flags.mistakes.push(full ? `${rawName} could mean several options` : `unknown option ${rawName}`);
      continue;
    }
    const name = SYNONYMS[token.name] ?? token.name;
    const takesValue = FLAGS[name].type === "string";
    if (takesValue && value === undefined) flags.mistakes.push(`${rawName} needs a value`);
    if (!takesValue && value !== undefined) {
      if (WITH_OPTIONAL_FILE.includes(name)) flags.operands.push(value);
      else flags.mistakes.push(`${rawName} takes no value`);
    }
    flags.given.set(name, [...(flags.given.get(name) ?? []), value ?? ""]);
  }
  return flags;
}

/** How a message to the user names a flag. */
export function spelling(name: FlagName): string {
  const about = FLAGS[name];
  return "short" in about ? `-${about.short} (--${name})` : `--${name}`;
}

function isFlagName(name: string): name is FlagName {
  return Object.hasOwn(FLAGS, name);
}

/** The watcher's flags are not cut short, so that `--w` and `--token` mean what they do in qsf. */
function namesStartingWith(start: string): FlagName[] {
  const names = (Object.keys(FLAGS) as FlagName[]).filter(
    (name) => name.startsWith(start) && !(name in WATCH_FLAGS),
  );
  return [...new Set(names.map((name) => SYNONYMS[name] ?? name))];
}
