import { SaidTimes, topicsOfAnswer } from "../../engine/data/said-times";
import type { Label } from "../../engine/decision/verdict";
import { MODEL_NAMES } from "../../engine/lessons/models";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Contents } from "../database/contents";
import { readShared } from "../database/lookup";
import { OpenFilter } from "../database/open-filter";
import { updateDatabase } from "../database/update";
import {
  type Edited,
  listToEdit,
  ownSendersOf,
  sendersOf,
  trustableSenders,
  withMarkedSenders,
} from "../list-edits";
import { analyseUnmarked, readMessage } from "../message";
import type { Options } from "../options/options";
import { reportTotals } from "./totals";

/** -m and -M: the user's word on one message. */
export async function mark(options: Options, label: Label): Promise<void> {
  // Before the lock is taken, since the sender of the input may be slow.
  const raw = readMessage();
  const shared = await readShared(options.sharedDatabases);
  const contents = await updateDatabase(options.database, async (present) => {
    const open = new OpenFilter(present, shared);
    const analysis = await analyseUnmarked(raw, options, open.reading);
    const { identity } = analysis;
    const ids = MODEL_NAMES.map((model) => ({ model, identity }));
    open.lessons.revise(ids, (revision) => {
      open.filter.teach(revision, analysis, label, { times: options.weight });
      if (label === "junk") revision.remove("buckets", identity);
    });
    const taught = await open.withinSizeLimit(options);
    const said = new SaidTimes(taught.data.said).note(topicsOfAnswer(identity, { label }), Date.now()).all;
    return withSenders({ ...taught, data: { ...taught.data, said } }, analysis, label, options);
  });
  reportTotals(contents, options);
}

function withSenders(contents: Contents, { facts }: Analysis, label: Label, options: Options): Edited {
  const list = listToEdit(options);
  if (!list) return contents;
  const edit =
    list === "deny"
      ? ({
          list,
          patterns: (label === "junk" ? ownSendersOf : sendersOf)(facts, list, contents.senders),
          origin: "manual",
        } as const)
      : ({ list, patterns: trustableSenders(facts, label, contents), origin: "notJunk" } as const);
  return withMarkedSenders(contents, edit, label);
}
