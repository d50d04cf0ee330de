// How the user's database and the shared ones come together for a rating.
import type { Knowledge, Source } from "../../engine/junk/knowledge";
import { stillNeeded } from "../../engine/junk/rating";
import type { Summary } from "./summary";

/** A shared database is only a hint beside one's own. Until that can judge, the first shared one leads. */
export function ratingKnowledge(
  own: Summary,
  shared: readonly Summary[],
): { knowledge: Knowledge; ready: boolean } {
  const lead = [own, ...shared].find((each) => isReady(knowledgeOf(each), each.taught)) ?? own;
  const { sources, ...rest } = withShared(
    knowledgeOf(lead),
    shared.filter((each) => each !== lead),
  );
  const knowledge = {
    ...rest,
    // A database that cannot judge alone has too few scores to speak for the shared ones.
    ...(shared.length > 0 && !isReady(knowledgeOf(lead), lead.taught) && { calibration: null }),
    sources: lead === own ? sources : [...sources, ...asSources(own, "imported")],
  };
  return { knowledge, ready: isReady(knowledge, lead.taught) };
}

export function withShared(knowledge: Knowledge, shared: readonly Summary[]): Knowledge {
  return {
    ...knowledge,
    sources: [...knowledge.sources, ...shared.flatMap((each) => asSources(each, "shared"))],
  };
}

export function isReady(knowledge: Knowledge, taught: Summary["taught"]): boolean {
  const { junk, good } = stillNeeded(knowledge, taught);
  return junk + good === 0;
}

export function needsQsfKeys({ sources }: Knowledge): boolean {
  return sources.some(({ keys }) => keys === "qsfKeys");
}

function knowledgeOf({ junk, sources, calibration }: Summary): Knowledge {
  return { own: junk, sources, calibration };
}

function asSources({ junk, sources }: Summary, role: Source["role"]): Source[] {
  return [{ keys: "tokens" as const, model: junk }, ...sources]
    .filter(({ model }) => model.cells > 0)
    .map(({ keys, model }) => ({ role, keys, model }));
}
