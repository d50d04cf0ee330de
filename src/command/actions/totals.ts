import type { EntryId } from "../../engine/senders/list-entry";
import type { Totals } from "../database/records";
import { reportEdit } from "../list-edits";
import type { Options } from "../options/options";
import { writeOutput } from "../streams";

/** Says what the database holds after a change, if `--json` or `-v` asks. */
export function reportTotals(totals: Totals, options: Options, moved: readonly EntryId[] = []): void {
  reportEdit(moved, options, totals);
  if (!options.json && options.verbosity > 0) {
    writeOutput(
      `The database holds ${totals.junk} junk and ${totals.good} good messages, ${totals.counts} token counts and ${totals.listEntries} list entries.\n`,
    );
  }
}
