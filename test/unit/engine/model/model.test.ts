import fc from "fast-check";
import { expect, test } from "vitest";
import { BYTES_PER_CELL, Model } from "../../../../src/engine/model/model";
import { modelBytes, prunedModel, survivingTokens } from "../../../../src/engine/model/prune";

/** Few different low bits, so that chains are long and cells move when one is removed. */
const token = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(3)).map(([high, low]) => high * 2 ** 40 + low);
const lesson = fc.record({
  tokens: fc.uniqueArray(token, { maxLength: 30 }).map((tokens) => Float64Array.from(tokens)),
  category: fc.nat(4),
  weight: fc.integer({ min: 1, max: 5 }),
});

function modelOf(lessons) {
  const model = new Model();
  for (const { tokens, category, weight, day } of lessons) model.learn(tokens, category, weight, day);
  return model;
}

function contents(model) {
  const cells = [];
  model.forEachCell((hash, category, count) => {
    expect(model.lookUp(Float64Array.of(hash), 5)[category]).toBe(count);
    cells.push(`${hash} ${category} ${count}`);
  });
  return { cells: cells.sort(), totals: [0, 1, 2, 3, 4].map((category) => model.totals(category)) };
}

const range = (from, count) => Float64Array.from({ length: count }, (_, index) => from + index);

test("unlearning some lessons leaves exactly the sum of the others", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(lesson, fc.boolean()), { maxLength: 25 }), (marked) => {
      const model = modelOf(marked.map(([each]) => each));
      for (const [{ tokens, category, weight }, undone] of marked)
        if (undone) model.unlearn(tokens, category, weight);
      expect(contents(model)).toEqual(
        contents(modelOf(marked.filter(([, undone]) => !undone).map(([each]) => each))),
      );
    }),
    { seed: 7 },
  );
});

test("a table keeps its counts as it grows, and through a snapshot", () => {
  const model = modelOf([{ tokens: range(1, 20_000), category: 1, weight: 3 }]);
  const copy = new Model(structuredClone(model.snapshot()));
  expect(new Set(copy.lookUp(range(1, 20_000), 2))).toEqual(new Set([0, 3]));
  expect(copy.totals(1)).toEqual({ lessons: 1, weight: 3, tokens: 60_000 });
});

test("pruning keeps frequent and recently met tokens, within the size", () => {
  const model = modelOf([
    { tokens: range(100, 10), category: 0, weight: 5, day: 990 },
    { tokens: range(200, 10), category: 0, weight: 1, day: 500 },
    { tokens: range(300, 10), category: 1, weight: 1, day: 500 },
  ]);
  model.touch(range(300, 10), 1000);
  const pruned = prunedModel(model, { maxBytes: 20 * BYTES_PER_CELL, bytesPerCount: 0, today: 1000 });
  expect([100, 200, 300].map((from) => Math.max(...pruned.lookUp(range(from, 10), 2)))).toEqual([5, 0, 1]);
});

test("after a prune, undoing lessons whole makes no count negative, and undoing what survives is exact", () => {
  fc.assert(
    fc.property(fc.array(lesson, { maxLength: 20 }), (lessons) => {
      const model = modelOf(lessons);
      const options = { maxBytes: modelBytes(model, 8) / 2, bytesPerCount: 8, today: 0 };
      const pruned = prunedModel(model, options);
      expect(modelBytes(pruned, 8)).toBeLessThanOrEqual(options.maxBytes);
      const surviving = lessons.map((each) => ({
        ...each,
        tokens: survivingTokens(pruned, each.tokens, each.category),
      }));
      expect(contents(modelOf(surviving))).toEqual(contents(pruned));
      for (const { tokens, category, weight } of lessons) pruned.unlearn(tokens, category, weight);
      expect(contents(pruned)).toEqual(contents(new Model()));
    }),
    { seed: 11 },
  );
});
