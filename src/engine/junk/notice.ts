// A bounce or a filter's report that another server sent is two messages: its notice, and the one that it holds.
// Read as one, a harmless thread would outvote an offer, and the wording that all bounces share would be learned.

import type { Analysis } from "../tokens/analysis";
import { assessed, type Judge } from "./assessment";
import { ratingOf } from "./log-odds";

/** The message that is held decides, unless the notice by itself is junk, or draws a warning. */
export function partToJudge(analysis: Analysis, judge: Judge): Analysis {
  if (!analysis.notice) return analysis;
  const notice = asNotice(analysis);
  const { score, warnings } = assessed(notice, judge);
  const isSuspect = ratingOf(score) >= judge.settings.junkThreshold || warnings.length > 0;
  return isSuspect && score > assessed(analysis, judge).score ? notice : analysis;
}

function asNotice({ attached, notice, ...rest }: Analysis): Analysis {
  return { ...rest, ...notice };
}
