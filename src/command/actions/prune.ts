import { missingError } from "../database/errors";
import { readSummary } from "../database/lookup";
import { OpenFilter } from "../database/open-filter";
import { updateDatabase } from "../database/update";
import type { Options } from "../options/options";
import { reportTotals } from "./totals";

export async function prune(options: Options): Promise<void> {
  if (!readSummary(options.database)) throw missingError(options.database);
  reportTotals(await updateDatabase(options.database, (present) => new OpenFilter(present).prune()), options);
}
