// How the user's database and the shared ones come together for a rating.

import type { Knowledge, Source } from "../../engine/junk/knowledge";
import { isReady } from "../../engine/junk/rating";
import type { Summary } from "./summary";

/** A shared database is only a hint beside one's own. Until that can judge, the first shared one leads. */
export function ratingKnowledge(
  own: Knowledge,
  taught: Summary["taught"],
  shared: readonly Summary[],
): { knowledge: Knowledge; ready: boolean } {
  if (shared.length === 0) return { knowledge: own, ready: isReady(own, taught) };
  const first = isReady(own, taught)
    ? undefined
    : shared.find((each) => isReady(knowledgeOf(each), each.taught));
  const lead = first ? knowledgeOf(first) : own;
  const hints = sharedSources(shared.filter((each) => each !== first));
  const knowledge: Knowledge = {
    ...lead,
    // A database that cannot judge alone has too few scores to speak for the shared ones.
    ...(!first && !isReady(own, taught) && { calibration: null, scores: undefined }),
    sources: [...lead.sources, ...hints, ...(first ? asSources(own, "imported") : [])],
    // Whom another user knows says nothing of this one.
    senders: own.senders,
  };
  return { knowledge, ready: first !== undefined || isReady(knowledge, taught) };
}

export function sharedSources(shared: readonly Summary[]): Source[] {
  return shared.flatMap((each) => asSources(knowledgeOf(each), "shared"));
}

export function knowledgeOf({ junk, sources, calibration, scores, senders }: Summary): Knowledge {
  return { own: junk, sources, calibration, scores, senders };
}

function asSources({ own, sources }: Knowledge, role: Source["role"]): Source[] {
  return [{ keys: "tokens" as const, model: own }, ...sources]
    .filter(({ model }) => model.cells > 0)
    .map(({ keys, model }) => ({ role, keys, model }));
}
