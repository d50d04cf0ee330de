import { missingError } from "../database/errors";
import { readSummary } from "../database/lookup";
import { Database } from "../database/update";
import type { Options } from "../options/options";
import { reportTotals } from "./totals";

export async function prune(options: Options): Promise<void> {
  if (!readSummary(options.database)) throw missingError(options.database);
  const database = new Database(options.database, { shared: [], autoPrune: false });
  await database.rewrite((open) => open.prune());
  reportTotals(database.records.totals, options);
}
