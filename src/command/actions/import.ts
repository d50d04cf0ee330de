// -R and -E. The file is read whole before the database is touched.

import { ChaffError } from "../../engine/chaff-error";
import { MAX_SHARED, merged } from "../../engine/data/merge";
import type { Places } from "../../engine/data/user-data";
import type { ListName } from "../../engine/senders/list-entry";
import { readAddressFile } from "../../formats/address-lists/address-list";
import { isDatabaseFile } from "../database/block-file";
import { type Contents, contentsOf, readContents } from "../database/contents";
import { readExport } from "../database/exports";
import { OpenFilter } from "../database/open-filter";
import { changeDatabase, updateDatabase } from "../database/update";
import { CommandError, warn } from "../errors";
import { openFile } from "../files";
import { markSenders } from "../list-edits";
import type { Options } from "../options/options";
import { reportTotals } from "./totals";

export async function restore(options: Options): Promise<void> {
  const incoming = await readIncoming(options.operands.length > 0 ? options.operands : ["-"], options);
  const contents = await updateDatabase(options.database, () =>
    new OpenFilter(incoming).withinSizeLimit(options),
  );
  reportTotals(new OpenFilter(contents).totals, options);
}

export async function merge(options: Options): Promise<void> {
  const { database, mergeFile, operands, lists } = options;
  let incoming: Contents;
  try {
    incoming = await readIncoming([mergeFile, ...operands], options);
  } catch (error) {
    const isForeign = error instanceof ChaffError && error.code === "fileForeign";
    if (isForeign && lists.allow !== lists.deny)
      return mergeAddresses(options, lists.deny ? "deny" : "allow");
    throw error;
  }
  const contents = await updateDatabase(database, (present) => {
    const data = merged(present.data, incoming.data);
    if (data.sources.filter(({ role }) => role === "shared").length > MAX_SHARED)
      throw new ChaffError("tooManyShared");
    return new OpenFilter(contentsOf(data, withFolders(present.places, incoming.places))).withinSizeLimit(
      options,
    );
  });
  reportTotals(new OpenFilter(contents).totals, options);
}

async function readIncoming(paths: readonly string[], { categories }: Options): Promise<Contents> {
  const [path = "", map] = paths;
  const database = map === undefined && isDatabaseFile(path) ? readContents(path) : null;
  return database ?? readExport(paths, categories);
}

/** Merged buckets name folders. The present database's word on an id stands. */
function withFolders(present: Places, incoming: Places): Places {
  const joined = <Item extends { id: string }>(own: Item[], others: Item[]): Item[] => [
    ...own,
    ...others.filter(({ id }) => !own.some((each) => each.id === id)),
  ];
  return {
    accounts: joined(present.accounts, incoming.accounts),
    folders: joined(present.folders, incoming.folders),
  };
}

async function mergeAddresses(options: Options, list: ListName): Promise<void> {
  const file = openFile(options.mergeFile);
  const { patterns, notUnderstood } = await readAddressFile(file, list);
  if (patterns.length === 0) throw new CommandError(`${file.name} holds no addresses.`);
  for (const { line, text } of notUnderstood) warn(`${file.name}:${line} was not understood: ${text}`);
  const { result: moved, totals } = await changeDatabase(
    options.database,
    { shared: [], autoPrune: false },
    (records) =>
      markSenders(records, { list, patterns, origin: "import" }, list === "deny" ? "junk" : "good"),
  );
  reportTotals(totals, options, moved);
}
