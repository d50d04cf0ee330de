// Reading for a verdict: no lock, and none of the lessons.

import { spellingsOf } from "../../engine/mail/domain-spellings";
import { entryKey } from "../../engine/senders/list-entry";
import { ownAddressesOf } from "../../engine/senders/record";
import { canBeDigest, digestPattern, type IsListed } from "../../engine/senders/sender-lists";
import { BlockReader } from "./block-file";
import { ForeignFileError, missingError } from "./errors";
import { type Summary, summaryIn } from "./summary";

/** Null if there is no database yet. */
export function readSummary(path: string): Summary | null {
  const reader = BlockReader.open(path, "asNeeded");
  return reader && summaryIn(reader);
}

/** One that is missing has learned nothing. */
export async function ownSummary(path: string): Promise<Summary & { isMissing?: true }> {
  const own = readSummary(path);
  if (own) return own;
  const { emptyContents, summaryOf } = await import("./contents");
  return { ...summaryOf(emptyContents()), isMissing: true };
}

/** A shared database may also be an export, which is slower to read. */
export async function readShared(paths: readonly string[]): Promise<Summary[]> {
  const read = async (path: string): Promise<Summary | null> => {
    try {
      return readSummary(path);
    } catch (error) {
      if (!(error instanceof ForeignFileError)) throw error;
      const [{ readExport }, { summaryOf }] = await Promise.all([import("./exports"), import("./contents")]);
      return summaryOf(await readExport([path], []));
    }
  };
  const shared: Summary[] = [];
  for (const path of paths) {
    const summary = await read(path);
    if (!summary) throw missingError(path);
    shared.push(summary);
  }
  return shared;
}

/** An entry from a qsf dump may be there as its digest alone. */
export function listsOf(databases: readonly Summary[]): IsListed {
  return (list, pattern) =>
    [...spellingsOf(pattern), ...(canBeDigest(pattern) ? [digestPattern(pattern)] : [])].some((spelling) =>
      databases.some(({ hasKey }) => hasKey(entryKey({ list, pattern: spelling }))),
    );
}

/** Those that the user has sent from, and those that a backup from the add-on named. */
export function ownAddressesIn({ places, senders }: Pick<Summary, "places" | "senders">): Set<string> {
  return new Set([...places.accounts.flatMap(({ addresses }) => addresses), ...ownAddressesOf(senders)]);
}
