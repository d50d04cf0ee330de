import type { Model, Tokens } from "../model/model";

export interface Trial {
  model: Model;
  tokens: Tokens;
  category: number;
  /** How far past its aim the message is, by the model as it is now. Below zero where it falls short. */
  reach(): number;
}

/** The first of ever higher weights that gets a correction to its aim. Each is taken out of the model again. */
export function weightThatSticks(
  { model, tokens, category, reach }: Trial,
  { least, most, growth }: { least: number; most: number; growth: number },
): number {
  // More is not always better: a heavy lesson can make a small model lopsided.
  let best = { weight: least, reach: Number.NEGATIVE_INFINITY };
  for (let weight = least; weight <= most && best.reach < 0; weight = Math.ceil(weight * growth)) {
    model.learn(tokens, category, weight);
    const reached = reach();
    model.unlearn(tokens, category, weight);
    if (reached > best.reach) best = { weight, reach: reached };
  }
  return best.weight;
}
