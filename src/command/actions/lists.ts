// -e: one entry, or the senders of a message.

import type { ListName } from "../../engine/senders/list-entry";
import { patternsOver } from "../../engine/senders/sender-lists";
import {
  fitsList,
  NAME_PREFIX,
  namePattern,
  toListPattern,
  WILDCARD_PREFIX,
  wildcardsOver,
} from "../../engine/senders/wide-patterns";
import { missingError } from "../database/errors";
import { listsOf, readShared, readSummary } from "../database/lookup";
import { CommandError, EXIT, warn } from "../errors";
import { listToEdit, markSenders, ownSendersOf, reportEdit, sendersOf } from "../list-edits";
import { analyseUnmarked, readMessage } from "../message";
import type { Options } from "../options/options";
import { expectCompaction } from "../short-run";
import { writeJson, writeOutput } from "../streams";

export async function askOrEditList(options: Options): Promise<number> {
  const { mark } = options;
  const list = options.lists.deny ? "deny" : "allow";
  const { patterns, name } = await patternsFor(options, list);
  if (!mark) return ask(options, list, patterns, name);

  if (listToEdit(options) !== list)
    throw new CommandError(
      "the deny-list changes only with the mark given twice: -m -m adds, -M -M removes.",
    );
  if (patterns.length === 0) throw new CommandError("the message has no sender that could be listed.");
  const { changeDatabase } = await import("../database/update");
  const { result: moved } = await changeDatabase(
    options.database,
    { shared: [], autoPrune: false, beforeRewriting: expectCompaction },
    (records) => markSenders(records, { list, patterns, origin: "manual" }, mark.label),
  );
  reportEdit(moved, options, {
    list,
    addresses: patterns,
    listed: (list === "deny") === (mark.label === "junk"),
  });
  return EXIT.ok;
}

async function ask(
  options: Options,
  list: ListName,
  patterns: string[],
  name: string | null,
): Promise<number> {
  const own = readSummary(options.database);
  const databases = [...(own ? [own] : []), ...(await readShared(options.sharedDatabases))];
  if (databases.length === 0) warn(missingError(options.database).message);
  const isListed = listsOf(databases);
  const listed = [...patterns.flatMap(entriesCovering), ...(name ? [name] : [])].some(
    (pattern) => isListed(list, pattern) && fitsList(list, pattern),
  );
  if (options.json) writeJson({ list, addresses: patterns, listed });
  else if (!options.test) writeOutput(listed ? "YES\n" : "NO\n");
  return options.test && !listed ? EXIT.notListed : EXIT.ok;
}

function entriesCovering(pattern: string): string[] {
  if (pattern.startsWith(NAME_PREFIX)) return [pattern];
  return pattern.startsWith(WILDCARD_PREFIX) ? wildcardsOver(pattern) : patternsOver(pattern);
}

/** `name` is the entry for a message's display name, which is asked for but never edited. */
async function patternsFor(
  options: Options,
  list: ListName,
): Promise<{ patterns: string[]; name: string | null }> {
  if (options.email === "MSG") {
    const { facts } = await analyseUnmarked(readMessage(), options, { ignoredWords: [] });
    const isAdding = options.mark && (list === "deny") === (options.mark.label === "junk");
    const book = readSummary(options.database)?.senders;
    return {
      patterns: (isAdding ? ownSendersOf : sendersOf)(facts, list, book),
      name: namePattern(facts.name),
    };
  }
  const pattern = toListPattern(options.email);
  if (!pattern)
    throw new CommandError(
      `-e takes name@example.com, @example.com, @*.example.com, name:NAME or MSG, not "${options.email}".`,
    );
  if (!fitsList(list, pattern))
    throw new CommandError(
      `only the deny-list (-y) takes a name or a whole suffix, such as "${options.email}".`,
    );
  return { patterns: [pattern], name: null };
}
