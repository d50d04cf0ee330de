// A bounce or a filter's report that another server sent is two messages: its notice, and the one that it holds.
// Read as one, a harmless thread would outvote an offer, and the wording that all bounces share would be learned.

import type { Thresholds } from "../decision/verdict";
import type { Analysis } from "../tokens/analysis";
import { type Assessment, assess, assessWithoutCounts } from "./assessment";
import type { Knowledge } from "./knowledge";
import { ratingOf } from "./log-odds";

export interface Judge {
  knowledge: Knowledge;
  ready: boolean;
  settings: Thresholds;
  ownAddresses?: ReadonlySet<string>;
}

/** The message that is held decides, unless the notice by itself is junk, or draws a warning. */
export function partToJudge(analysis: Analysis, judge: Judge): Analysis {
  if (!analysis.notice) return analysis;
  const notice = asNotice(analysis);
  const { score, warnings } = assessed(notice, judge);
  const isSuspect = ratingOf(score) >= judge.settings.junkThreshold || warnings.length > 0;
  return isSuspect && score > assessed(analysis, judge).score ? notice : analysis;
}

export function assessed(part: Analysis, { knowledge, ready, settings, ownAddresses }: Judge): Assessment {
  return ready
    ? assess(knowledge, part, settings, ownAddresses)
    : assessWithoutCounts(knowledge, part, ownAddresses);
}

function asNotice({ attached, notice, ...rest }: Analysis): Analysis {
  return { ...rest, ...notice };
}
