// -e: one address, one domain, or the senders of a message.

import { domainPattern, type ListName, toPattern } from "../../engine/senders/list-entry";
import { missingError } from "../database/errors";
import { listsOf, readShared, readSummary } from "../database/lookup";
import { CommandError, EXIT, warn } from "../errors";
import { listToEdit, ownSendersOf, sendersOf, withMarkedSenders } from "../list-edits";
import { analyseUnmarked, readMessage } from "../message";
import type { Options } from "../options/options";
import { writeJson, writeOutput } from "../streams";

export async function askOrEditList(options: Options): Promise<number> {
  const { mark } = options;
  const list = options.lists.deny ? "deny" : "allow";
  const patterns = await patternsFor(options, list);
  if (!mark) return ask(options, list, patterns);

  if (listToEdit(options) !== list)
    throw new CommandError(
      "the deny-list changes only with the mark given twice: -m -m adds, -M -M removes.",
    );
  if (patterns.length === 0) throw new CommandError("the message has no sender that could be listed.");
  const { updateDatabase } = await import("../database/update");
  await updateDatabase(options.database, (present) =>
    withMarkedSenders(present, { list, patterns, origin: "manual" }, mark.label),
  );
  if (options.json)
    writeJson({ list, addresses: patterns, listed: (list === "deny") === (mark.label === "junk") });
  return EXIT.ok;
}

async function ask(options: Options, list: ListName, patterns: string[]): Promise<number> {
  const own = readSummary(options.database);
  const databases = [...(own ? [own] : []), ...(await readShared(options.sharedDatabases))];
  if (databases.length === 0) warn(missingError(options.database).message);
  const isListed = listsOf(databases);
  const listed = patterns.some(
    (pattern) => isListed(list, pattern) || isListed(list, domainPattern(pattern)),
  );
  if (options.json) writeJson({ list, addresses: patterns, listed });
  else if (!options.test) writeOutput(listed ? "YES\n" : "NO\n");
  return options.test && !listed ? EXIT.notListed : EXIT.ok;
}

async function patternsFor(options: Options, list: ListName): Promise<string[]> {
  if (options.email === "MSG") {
    const { facts } = await analyseUnmarked(readMessage(), options, { ignoredWords: [] });
    const isAdding = options.mark && (list === "deny") === (options.mark.label === "junk");
    return (isAdding ? ownSendersOf : sendersOf)(facts, list);
  }
  const pattern = toPattern(options.email);
  if (!pattern)
    throw new CommandError(`-e takes name@example.com, @example.com or MSG, not "${options.email}".`);
  return [pattern];
}
