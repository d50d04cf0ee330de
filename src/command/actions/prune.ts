import { missingError } from "../database/errors";
import { readSummary } from "../database/lookup";
import { pruned } from "../database/size-limit";
import { updateDatabase } from "../database/update";
import type { Options } from "../options/options";
import { reportTotals } from "./totals";

export async function prune(options: Options): Promise<void> {
  if (!readSummary(options.database)) throw missingError(options.database);
  reportTotals(await updateDatabase(options.database, pruned), options);
}
