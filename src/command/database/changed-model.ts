import type { Lesson } from "../../engine/lessons/lesson";
import {
  type CategoryTotals,
  type CellVisitor,
  Model,
  type ModelSnapshot,
  type Tokens,
} from "../../engine/model/model";
import { dayOf } from "../../engine/time";
import { bytesOfTokens, type Signed } from "./change";
import type { StoredModel } from "./stored-model";

const SHORTS_A_TOKEN = 4;
/** For `addSteps`, which leaves it empty. */
const first = new Uint32Array(2 ** 16);

interface Step {
  tokens: Tokens;
  category: number;
  weight: number;
  day: number;
  sign: 1 | -1;
}

/** A stored model with the lessons that were added and taken out since. It can learn, and reads little of the file. */
export class ChangedModel extends Model {
  hasLearned = false;
  /** Those that the file has, and those made since. */
  private readonly appended: Step[];
  private readonly steps: Step[] = [];
  private readonly sums: CategoryTotals[];
  /** Weighing a lesson asks for the same tokens many times. */
  private lastRead?: { tokens: Uint8Array; categories: number; counts: Uint32Array };

  /** `cellCount` is that after the lessons. */
  constructor(
    private readonly stored: StoredModel,
    lessons: readonly Signed<Lesson>[],
    private cellCount: number,
  ) {
    super({ cells: 0, totals: [], buffer: new ArrayBuffer(0) });
    this.sums = Array.from({ length: stored.categories }, (_, category) => ({ ...stored.totals(category) }));
    for (const [{ tokens, category, weight, time }, sign] of lessons)
      if (weight > 0) this.take({ tokens, category, weight, day: dayOf(time), sign });
    this.appended = this.steps.splice(0);
    this.hasLearned = false;
  }

  override get cells(): number {
    return this.cellCount;
  }

  override get categories(): number {
    return this.sums.length;
  }

  override totals(category: number): Readonly<CategoryTotals> {
    return this.sums[category] ?? super.totals(category);
  }

  override lookUp(tokens: Tokens, categories: number): Uint32Array {
    const counts = this.countsInFile(tokens, categories);
    addSteps(this.steps, tokens, categories, counts);
    return counts;
  }

  override learn(tokens: Tokens, category: number, weight: number, day = 0): void {
    if (weight > 0) this.cellCount += this.uncounted(tokens, category);
    this.take({ tokens, category, weight, day, sign: 1 });
  }

  override unlearn(tokens: Tokens, category: number, weight: number): void {
    this.take({ tokens, category, weight, day: 0, sign: -1 });
    if (weight > 0) this.cellCount -= this.uncounted(tokens, category);
  }

  override forEachCell(visit: CellVisitor): void {
    this.copy().forEachCell(visit);
  }

  override snapshot(): ModelSnapshot {
    return this.copy().snapshot();
  }

  override copy(): Model {
    const model = this.stored.copy(Math.max(0, this.cells - this.stored.cells));
    for (const { tokens, category, weight, day, sign } of [...this.appended, ...this.steps]) {
      if (sign > 0) model.learn(tokens, category, weight, day);
      else model.unlearn(tokens, category, weight);
    }
    return model;
  }

  private take(step: Step): void {
    const { tokens, category, weight, sign } = step;
    while (this.sums.length <= category) this.sums.push({ lessons: 0, weight: 0, tokens: 0 });
    const sums = this.sums[category] as CategoryTotals;
    sums.lessons += sign;
    sums.weight += sign * weight;
    sums.tokens += sign * weight * tokens.length;
    this.hasLearned = true;
    const last = this.steps.at(-1);
    // A weight that was only tried leaves nothing to go through.
    if (last?.tokens === tokens && last.category === category && last.weight === weight && last.sign > sign)
      this.steps.pop();
    else this.steps.push(step);
  }

  private uncounted(tokens: Tokens, category: number): number {
    const categories = Math.max(this.categories, category + 1);
    const counts = this.lookUp(tokens, categories);
    return tokens.reduce((sum, _, i) => sum + Number(counts[i * categories + category] === 0), 0);
  }

  private countsInFile(tokens: Tokens, categories: number): Uint32Array {
    const bytes = bytesOfTokens(tokens);
    if (this.lastRead?.categories !== categories || Buffer.compare(this.lastRead.tokens, bytes) !== 0) {
      const counts = this.stored.lookUp(tokens, categories);
      addSteps(this.appended, tokens, categories, counts);
      this.lastRead = { tokens: bytes.slice(), categories, counts };
    }
    return this.lastRead.counts.slice();
  }
}

/**
 * Goes through the steps' tokens, since a delivery would take far longer to build a table of them. Their lowest 16
 * bits rule out most, and are read without making a number on the heap.
 */
function addSteps(steps: readonly Step[], asked: Tokens, categories: number, counts: Uint32Array): void {
  if (steps.length === 0) return;
  const askedBits = shortsOf(asked);
  // Chains of the places in `asked` that have the same bits, counted from 1.
  const next = new Uint32Array(asked.length + 1);
  for (let place = 1; place <= asked.length; place++) {
    const bits = askedBits[SHORTS_A_TOKEN * (place - 1)] as number;
    next[place] = first[bits] as number;
    first[bits] = place;
  }
  for (const { tokens, category, weight, sign } of steps) {
    if (category >= categories) continue;
    const shorts = shortsOf(tokens);
    for (let at = 0, end = shorts.length; at < end; at += SHORTS_A_TOKEN) {
      for (let place = first[shorts[at] as number] as number; place > 0; place = next[place] as number) {
        if (asked[place - 1] !== tokens[at / SHORTS_A_TOKEN]) continue;
        const cell = (place - 1) * categories + category;
        counts[cell] = Math.max(0, (counts[cell] as number) + sign * weight);
      }
    }
  }
  for (let at = 0; at < askedBits.length; at += SHORTS_A_TOKEN) first[askedBits[at] as number] = 0;
}

function shortsOf({ buffer, byteOffset, length }: Tokens): Uint16Array {
  return new Uint16Array(buffer, byteOffset, length * SHORTS_A_TOKEN);
}
