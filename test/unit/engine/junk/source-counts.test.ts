import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { CATEGORY, verdictFor } from "../../../../src/engine/decision/verdict";
import { JUNK_DEFAULTS } from "../../../../src/engine/junk/defaults";
import { lessonWeight } from "../../../../src/engine/junk/lesson-weight";
import { rate } from "../../../../src/engine/junk/rating";
import { pooledCounts } from "../../../../src/engine/junk/source-counts";
import { Model } from "../../../../src/engine/model/model";
import { hashToken } from "../../../../src/engine/tokens/token-hash";

function modelOf(messages, counts) {
  const model = new Model();
  for (const label of ["junk", "good"]) {
    model.addTotals(CATEGORY[label], messages[label], messages[label]);
    for (const [token, each] of counts) model.addCount(token, CATEGORY[label], each[label] ?? 0);
  }
  return model;
}

function pooled(own, sources, token, qsfKey = 0) {
  const message = { tokens: Float64Array.of(token), qsfKeys: Float64Array.of(qsfKey) };
  const { counts, junkWeight, goodWeight } = pooledCounts({ own, sources }, message);
  return { junk: counts[CATEGORY.junk], good: counts[CATEGORY.good], junkWeight, goodWeight };
}

const EVEN = { junk: 50, good: 50 };
const source = (model, role = "imported", keys = "tokens") => ({ role, keys, model });

test("without sources the counts are the user's own", () => {
  const own = modelOf({ junk: 3, good: 7 }, [[1, { junk: 2, good: 5 }]]);
  expect(pooled(own, [], 1)).toEqual({ junk: 2, good: 5, junkWeight: 3, goodWeight: 7 });
});

test("own training weighs ten times a shared database", () => {
  const own = modelOf(EVEN, [[1, { good: 20 }]]);
  const { junk, good } = pooled(own, [source(modelOf(EVEN, [[1, { junk: 20 }]]), "shared")], 1);
  expect(good / junk).toBeCloseTo(10);
});

test("a source that is nearly all good does not tilt a token that only the user's lessons hold", () => {
  const own = modelOf(EVEN, [[1, { junk: 10, good: 10 }]]);
  const { junk, good, junkWeight, goodWeight } = pooled(
    own,
    [source(modelOf({ junk: 5, good: 5000 }, []))],
    1,
  );
  expect(junk / junkWeight).toBeCloseTo(good / goodWeight, 5);
});

test("a rare token of a huge source is still heard", () => {
  const huge = modelOf({ junk: 1e6, good: 1e6 }, [[1, { junk: 40 }]]);
  expect(pooled(new Model(), [source(huge)], 1).junk).toBeGreaterThanOrEqual(1);
});

test("beside a source, a first junk lesson does not make junk of the user's route, but later lessons count", () => {
  const route = hashToken({ kind: "header", header: "received", text: "provider.example" });
  const sources = [source(modelOf(EVEN, []))];
  expect(pooled(modelOf({ junk: 2, good: 0 }, [[route, { junk: 2 }]]), sources, route).junk).toBe(0);
  expect(pooled(modelOf(EVEN, [[route, { junk: 2 }]]), sources, route).junk).toBeGreaterThan(1.8);
});

test("a qsf source is looked up by qsf's keys", () => {
  const qsf = source(modelOf(EVEN, [[77, { junk: 20 }]]), "imported", "qsfKeys");
  expect(pooled(new Model(), [qsf], 1, 77).junk).toBeCloseTo(20);
  expect(pooled(new Model(), [qsf], 77, 1).junk).toBe(0);
});

const OFFER = `From: club@wine.example\nTo: me@home.example\nSubject: This month's offer

Dear member, our cellar has a special offer on twelve bottles of red. Order before Friday and delivery is
free. Visit the shop to taste the new harvest, or reply to this message to reserve your case today.\n`;

test.each([
  ["junk", "good"],
  ["good", "junk"],
])("beside a huge import that calls a message %s, one correction to %s sticks", async (wrong, right) => {
  const read = (text) => analyse(Buffer.from(text), { ignoredWords: [], named: true });
  const message = await read(OFFER);
  const words = [...message.tokens].filter((_, i) => !message.named[i].text.includes(" "));
  const counts = words.map((token) => [token, { [wrong]: 50_000, [right]: 500 }]);
  const knowledge = { own: new Model(), sources: [source(modelOf({ junk: 1e6, good: 1e6 }, counts))] };
  const verdictOf = (analysis) => verdictFor(rate(knowledge, analysis).rating, JUNK_DEFAULTS);
  expect(verdictOf(message)).toBe(wrong);

  const weight = lessonWeight(knowledge.own, () => knowledge, message, right, {
    ...JUNK_DEFAULTS,
    correction: true,
  });
  knowledge.own.learn(message.tokens, CATEGORY[right], weight);
  expect(verdictOf(message)).toBe(right);
  expect(verdictOf(await read(OFFER.replace("Friday", "Monday").replace("red", "white")))).toBe(right);
});
