import { cellCount } from "../../engine/data/size-limit";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { junkLessons } from "../database/contents";
import { type Edited, reportEdit } from "../list-edits";
import type { Options } from "../options/options";
import { writeOutput } from "../streams";

/** Says what the database holds after a change, if `--json` or `-v` asks. */
export function reportTotals(edited: Edited, options: Options): void {
  const { data, models } = edited;
  const messagesOf = (label: Label): number =>
    junkLessons(data, label).length +
    data.sources.reduce((sum, { model }) => sum + model.totals(CATEGORY[label]).lessons, 0);
  const totals = {
    junk: messagesOf("junk"),
    good: messagesOf("good"),
    counts: cellCount(models, data.sources),
    listEntries: data.lists.length,
  };
  reportEdit(edited, options, totals);
  if (!options.json && options.verbosity > 0) {
    writeOutput(
      `The database holds ${totals.junk} junk and ${totals.good} good messages, ${totals.counts} token counts and ${totals.listEntries} list entries.\n`,
    );
  }
}
