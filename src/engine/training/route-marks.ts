// Junk comes from everywhere. A route that much of one folder took and the other did not is the mark of a
// server's filter, or of a change of provider, and says nothing of new mail.

import { CATEGORY, LABELS } from "../decision/verdict";
import { Model, type Tokens } from "../model/model";
import type { Example } from "./example";

const MIN_SHARE = 0.25;
/** A mark is at least this many times rarer on the other side. */
const MIN_CONTRAST = 10;
const MIN_MESSAGES_A_SIDE = 10;
/** A guess, which spares growing the table step by step. */
const NEW_TOKENS_A_ROUTE = 16;

/** `known` stands in for a side of which there are too few examples. */
export function withoutRouteMarks<Item extends Example>(examples: readonly Item[], known: Model): Item[] {
  const seen = new Model();
  seen.makeRoom(NEW_TOKENS_A_ROUTE * examples.length);
  for (const { tokens, route, label } of examples) {
    seen.learn(tokens.subarray(route.start, route.end), CATEGORY[label], 1);
  }
  const hasEnough = (model: Model, category: number): boolean =>
    model.totals(category).lessons >= MIN_MESSAGES_A_SIDE;
  const marks = new Set<number>();
  for (const label of LABELS) {
    const [own, other] = [CATEGORY[label], 1 - CATEGORY[label]];
    const rival = hasEnough(seen, other) ? seen : known;
    if (!hasEnough(seen, own) || !hasEnough(rival, other)) continue;
    const { weight } = seen.totals(own);
    seen.forEachCell((token, category, count) => {
      const share = count / weight;
      if (category !== own || share < MIN_SHARE) return;
      const elsewhere = rival.lookUp(Float64Array.of(token), 2)[other] as number;
      if (elsewhere / rival.totals(other).weight <= share / MIN_CONTRAST) marks.add(token);
    });
  }
  if (marks.size === 0) return [...examples];
  return examples.map((example) => {
    const { tokens, qsfKeys, route } = example;
    const stays = (_: number, place: number): boolean => !marks.has(tokens[route.start + place] as number);
    const sifted = (all: Tokens): Tokens =>
      replaced(all, route, all.subarray(route.start, route.end).filter(stays));
    const left = sifted(tokens);
    const end = route.end - (tokens.length - left.length);
    return { ...example, tokens: left, qsfKeys: qsfKeys && sifted(qsfKeys), route: { ...route, end } };
  });
}

function replaced(all: Tokens, { start, end }: Example["route"], middle: Tokens): Tokens {
  if (middle.length === end - start) return all;
  const tokens = new Float64Array(all.length - (end - start) + middle.length);
  tokens.set(all.subarray(0, start));
  tokens.set(middle, start);
  tokens.set(all.subarray(end), start + middle.length);
  return tokens;
}
