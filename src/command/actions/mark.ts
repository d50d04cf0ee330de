import { topicsOfAnswer } from "../../engine/data/said-times";
import type { Label } from "../../engine/decision/verdict";
import { MODEL_NAMES } from "../../engine/lessons/models";
import type { EntryId } from "../../engine/senders/list-entry";
import type { Analysis } from "../../engine/tokens/analysis";
import { analyseOptions } from "../../pipeline/filtering/decision-context";
import { learnAnswer } from "../../pipeline/learning/answer";
import { readShared } from "../database/lookup";
import type { DatabaseRecords } from "../database/records";
import { changeDatabase } from "../database/update";
import { listToEdit, markSenders, ownSendersOf, sendersOf, trustableSenders } from "../list-edits";
import { analyseUnmarked, readMessage } from "../message";
import type { Options } from "../options/options";
import { expectCompaction, expectShortRun } from "../short-run";
import { reportTotals } from "./totals";

/** -m and -M: the user's word on one message. */
export async function mark(options: Options, label: Label): Promise<void> {
  expectShortRun();
  // Before the lock is taken, since the sender of the input may be slow.
  const raw = readMessage();
  const shared = await readShared(options.sharedDatabases);
  const keeping = { shared, autoPrune: options.autoPrune, beforeRewriting: expectCompaction };
  const { result: moved, totals } = await changeDatabase(options.database, keeping, async (records) => {
    const analysis = await analyseUnmarked(raw, options, analyseOptions(records));
    const { identity } = analysis;
    const answer = { analysis, label, times: options.weight };
    const ids = MODEL_NAMES.map((model) => ({ model, identity }));
    records.lessons.revise(ids, (revision) => learnAnswer(records, revision, answer, Date.now()));
    await records.said.note(topicsOfAnswer(identity, answer));
    return listSenders(records, analysis, label, options);
  });
  reportTotals(totals, options, moved);
}

async function listSenders(
  records: DatabaseRecords,
  { facts }: Analysis,
  label: Label,
  options: Options,
): Promise<EntryId[]> {
  const list = listToEdit(options);
  if (!list) return [];
  const edit =
    list === "deny"
      ? ({
          list,
          patterns: (label === "junk" ? ownSendersOf : sendersOf)(facts, list, records.lessons.senders),
          origin: "manual",
        } as const)
      : ({ list, patterns: trustableSenders(facts, label, records), origin: "notJunk" } as const);
  return markSenders(records, edit, label);
}
