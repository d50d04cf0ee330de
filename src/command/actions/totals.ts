import { cellCount } from "../../engine/data/size-limit";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { type Contents, junkLessons } from "../database/contents";
import type { Options } from "../options/options";
import { writeJson, writeOutput } from "../streams";

/** Says what the database holds after a change, if `--json` or `-v` asks. */
export function reportTotals({ data, models }: Contents, { json, verbosity }: Options): void {
  const messagesOf = (label: Label): number =>
    junkLessons(data, label).length +
    data.sources.reduce((sum, { model }) => sum + model.totals(CATEGORY[label]).lessons, 0);
  const totals = {
    junk: messagesOf("junk"),
    good: messagesOf("good"),
    counts: cellCount(models, data.sources),
    listEntries: data.lists.length,
  };
  if (json) writeJson(totals);
  else if (verbosity > 0) {
    writeOutput(
      `The database holds ${totals.junk} junk and ${totals.good} good messages, ${totals.counts} token counts and ${totals.listEntries} list entries.\n`,
    );
  }
}
