import { homedir } from "node:os";
import { join } from "node:path";
import type { Label } from "../../engine/decision/verdict";
import type { ListName } from "../../engine/senders/list-entry";
import { CommandError } from "../errors";
import { printable } from "../streams";
import { SUBJECT_MARKER } from "../verdict-marks";
import { checkAction } from "./action";
import { type FlagName, type Flags, spelling } from "./flags";
import { type WatchOptions, watchOptionsOf } from "./watch";

export interface Options {
  operands: string[];
  database: string;
  sharedDatabases: string[];
  /** The lists that are switched on. */
  lists: Record<ListName, boolean>;
  /** Null leaves the subject alone. */
  subjectMarker: string | null;
  headerMarker: string;
  noHeader: boolean;
  addRating: boolean;
  addLevel: boolean;
  test: boolean;
  explain: boolean;
  json: boolean;
  verbosity: number;
  /** Null stands for the database's own setting. */
  threshold: number | null;
  minTokens: number;
  /** What `-m` or `-M` says, and whether it was given twice. */
  mark: { label: Label; doubled: boolean } | null;
  weight: number;
  autoPrune: boolean;
  email: string;
  mergeFile: string;
  categories: string[];
  sentFolders: string[];
  watch: WatchOptions | null;
}

const MAX_SHARED_DATABASES = 2;
const MAX_WEIGHT = 1000;
/** Keeps a marked line within the 998 bytes that mail allows. */
const MAX_MARKER_LENGTH = 200;
const QSF_BACKEND = /^(?:list|o?btree|gdbm|sqlite\d?):/i;

/** Throws a sentence that names the option at fault. */
export function optionsOf(flags: Flags): Options {
  checkAction(flags);
  const all = (name: FlagName): string[] => flags.given.get(name) ?? [];
  const has = (name: FlagName): boolean => flags.given.has(name);
  const last = (name: FlagName): string | undefined => all(name).at(-1);
  const number = (name: FlagName, least: number, most?: number): number | null =>
    has(name) ? wholeNumber(last(name) ?? "", spelling(name), least, most) : null;
  const marker = (name: FlagName): string | undefined => markerOf(last(name), name);

  if (all("global").length > MAX_SHARED_DATABASES)
    throw new CommandError(`${spelling("global")} can be given twice at most.`);
  const marks = all("mark-spam").length + all("mark-nonspam").length;
  return {
    operands: flags.operands,
    database: pathOf(last("database") ?? join(homedir(), ".chaffdb"), "database"),
    sharedDatabases: all("global").map((path) => pathOf(path, "global")),
    lists: { allow: has("allowlist") || has("email"), deny: has("denylist") },
    subjectMarker: marker("subject-marker") ?? (has("subject") ? SUBJECT_MARKER : null),
    headerMarker: marker("header-marker") ?? "YES",
    noHeader: has("no-header"),
    addRating: has("add-rating"),
    addLevel: has("asterisk"),
    test: has("test"),
    explain: has("explain"),
    json: has("json"),
    verbosity: all("verbose").length,
    threshold: number("level", 0, 100),
    minTokens: number("min-tokens", 0) ?? 0,
    mark: marks === 0 ? null : { label: has("mark-spam") ? "junk" : "good", doubled: marks > 1 },
    weight: number("weight", 1, MAX_WEIGHT) ?? 1,
    autoPrune: !has("no-autoprune"),
    email: last("email") ?? "",
    mergeFile: last("merge") ?? "",
    categories: all("category"),
    sentFolders: all("sent"),
    watch: watchOptionsOf(flags),
  };
}

export function wholeNumber(text: string, name: string, least: number, most?: number): number {
  const value = /^\d{1,15}$/.test(text) ? Number(text) : Number.NaN;
  if (value >= least && value <= (most ?? value)) return value;
  const range = most === undefined ? `from ${least}` : `from ${least} to ${most}`;
  throw new CommandError(`${name} takes a whole number ${range}, not "${text}".`);
}

/** A line break in a marker would start a header of its own. */
function markerOf(text: string | undefined, name: FlagName): string | undefined {
  if (text !== undefined && text.length > MAX_MARKER_LENGTH)
    throw new CommandError(`${spelling(name)} takes ${MAX_MARKER_LENGTH} characters at most.`);
  return text && printable(text);
}

function pathOf(text: string, name: FlagName): string {
  if (/^mysql:/i.test(text))
    throw new CommandError(`${spelling(name)} takes a file: MySQL is not supported.`);
  const path = text.replace(QSF_BACKEND, "");
  if (path === "") throw new CommandError(`${spelling(name)} needs the name of a file.`);
  return path;
}
