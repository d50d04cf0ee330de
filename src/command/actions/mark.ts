import { CATEGORY, type Label } from "../../engine/decision/verdict";
import type { Knowledge } from "../../engine/junk/knowledge";
import { junkLearner } from "../../engine/junk/learner";
import { type Learner, teachMessage } from "../../engine/lessons/teach";
import type { Analysis } from "../../engine/tokens/analysis";
import { type Contents, taughtIn } from "../database/contents";
import { isReady, needsQsfKeys } from "../database/knowledge";
import { readShared } from "../database/lookup";
import { withinSizeLimit } from "../database/size-limit";
import { updateDatabase } from "../database/update";
import { listToEdit, sendersOf, trustableSenders, withMarkedSenders } from "../list-edits";
import { analyseUnmarked, readMessage } from "../message";
import type { Options } from "../options/options";
import { knowledgeIn, revised } from "../training/lessons";
import { reportTotals } from "./totals";

/** -m and -M: the user's word on one message. */
export async function mark(options: Options, label: Label): Promise<void> {
  // Before the lock is taken, since the sender of the input may be slow.
  const raw = readMessage();
  const shared = await readShared(options.sharedDatabases);
  const contents = await updateDatabase(options.database, async (present) => {
    const knowledge = knowledgeIn(present, shared);
    const { ignoredWords } = present.data.settings;
    const analysis = await analyseUnmarked(raw, options, { ignoredWords, qsfKeys: needsQsfKeys(knowledge) });
    const next = withLesson(present, knowledge, analysis, label, options);
    return withinSizeLimit(withSenders(next, analysis, label, options), options);
  });
  reportTotals(contents, options);
}

function withLesson(
  contents: Contents,
  knowledge: Knowledge,
  analysis: Analysis,
  label: Label,
  { weight }: Options,
): Contents {
  const usual = junkLearner(knowledge, contents.data.settings);
  const heavier: Learner = { ...usual, weigh: (...args) => weight * Math.max(1, usual.weigh(...args)) };
  const judging = isReady(knowledge, taughtIn(contents.data));
  return revised(contents, [analysis], (revision) => {
    // A weight also applies to a message that was taught before.
    if (weight > 1) revision.remove("junk", analysis.identity);
    const teaching = { category: CATEGORY[label], origin: "user", time: Date.now(), judging } as const;
    teachMessage(revision, weight > 1 ? heavier : usual, analysis, teaching);
    if (label === "junk") revision.remove("buckets", analysis.identity);
  });
}

function withSenders(contents: Contents, { facts }: Analysis, label: Label, options: Options): Contents {
  const list = listToEdit(options);
  if (!list) return contents;
  const edit =
    list === "deny"
      ? ({ list, patterns: sendersOf(facts, list), origin: "manual" } as const)
      : ({ list, patterns: trustableSenders(facts, contents), origin: "notJunk" } as const);
  return withMarkedSenders(contents, edit, label);
}
