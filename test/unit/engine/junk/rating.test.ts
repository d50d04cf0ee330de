import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { CATEGORY, verdictFor } from "../../../../src/engine/decision/verdict";
import { balanceOf, tokenProbability } from "../../../../src/engine/junk/balance";
import { fittedRating } from "../../../../src/engine/junk/calibration";
import { JUNK_DEFAULTS } from "../../../../src/engine/junk/defaults";
import { lessonWeight, shortfall } from "../../../../src/engine/junk/lesson-weight";
import { startOf } from "../../../../src/engine/junk/log-odds";
import { evidenceOf, rate, stillNeeded } from "../../../../src/engine/junk/rating";
import { rawScore } from "../../../../src/engine/junk/raw-score";
import { pooledCounts } from "../../../../src/engine/junk/source-counts";
import { Model } from "../../../../src/engine/model/model";
import { rankingError } from "../../../evaluate/figures";
import { JunkFilter } from "../../../evaluate/junk";
import { spamAssassinStream } from "../../../evaluate/streams";
import { goodLetter, junkLetter, many } from "../../../support/letters";

const corpus = [];
const read = (raw) => analyse(raw, { ignoredWords: [] });
const empty = () => ({ own: new Model(), sources: [] });
const verdictOn = (knowledge, message) => verdictFor(rate(knowledge, message).rating, JUNK_DEFAULTS);
const weightOf = (knowledge, message, label, options = {}) =>
  lessonWeight(knowledge.own, () => knowledge, message, label, {
    ...JUNK_DEFAULTS,
    correction: false,
    ...options,
  });

function trainedOn(messages) {
  const filter = new JunkFilter();
  filter.run(messages.map(entryOf), "all");
  return filter.knowledge;
}

function entryOf({ label, ...analysis }) {
  return { label: label === "junk" ? "spam" : "ham", analysis };
}

beforeAll(async () => {
  for (const { label, path, analysis } of await new JunkFilter().read(spamAssassinStream()))
    corpus.push({ label: label === "spam" ? "junk" : "good", path, ...analysis });
}, 120_000);

test("a model that knows nothing does not suspect a message", () => {
  expect(rate(empty(), corpus[0])).toEqual({ score: -0.75, rating: 32 });
});

test("the evidence adds up to the score, less where it starts, and each token pulls the way its counts lean", () => {
  const knowledge = trainedOn(corpus.slice(0, 300));
  for (const message of corpus.slice(300, 320)) {
    const evidence = evidenceOf(knowledge, message);
    const start = startOf(fittedRating(knowledge).offset, rawScore(knowledge, message).knownShare);
    expect(evidence.reduce((sum, { pull }) => sum + pull, start)).toBeCloseTo(
      rate(knowledge, message).score,
      9,
    );
    expect(evidence.map(({ pull }) => Math.sign(pull))).toEqual(
      evidence.map(({ junk, good }) =>
        Math.sign(
          tokenProbability(junk, good, balanceOf(knowledge.own, pooledCounts(knowledge, message))) - 0.5,
        ),
      ),
    );
  }
});

test("a model is ready after ten messages of each kind, those of sources included", () => {
  expect(stillNeeded(empty(), { junk: 3, good: 500 })).toEqual({ junk: 7, good: 0 });
  const model = new Model();
  model.addTotals(CATEGORY.junk, 7, 7);
  const sources = [{ role: "imported", keys: "tokens", model }];
  expect(stillNeeded({ own: new Model(), sources }, { junk: 3, good: 9 })).toEqual({ junk: 0, good: 1 });
});

test("a lesson weighs nothing if it is known, and more the more wrong the model was", () => {
  const knowledge = trainedOn(corpus.slice(0, 500));
  const plainJunk = corpus.slice(500).find((message) => shortfall(rawScore(knowledge, message), "junk") < -1);
  expect(weightOf(knowledge, plainJunk, "junk")).toBe(0);
  expect(weightOf(knowledge, plainJunk, "good")).toBeGreaterThan(weightOf(empty(), plainJunk, "good"));
  expect(weightOf(knowledge, plainJunk, "junk", { correction: true, correctionWeight: 7 })).toBe(7);
});

/** Each test unlearns what it has taught it. */
let practised;

describe.each([
  ["the default thresholds", JUNK_DEFAULTS],
  ["strict thresholds", { junkThreshold: 99, unsureThreshold: 10 }],
])("with %s", (_, thresholds) => {
  test("one correction turns a message and a near copy, even against all that was learned", async () => {
    practised ??= trainedOn(corpus.slice(0, 2000));
    const knowledge = practised;
    const { own } = knowledge;
    for (const message of corpus.slice(2000, 2060)) {
      const label = message.label === "junk" ? "good" : "junk";
      const before = [own.cells, { ...own.totals(0) }, { ...own.totals(1) }, rate(knowledge, message)];
      const weight = weightOf(knowledge, message, label, { ...thresholds, correction: true });
      expect([own.cells, own.totals(0), own.totals(1), rate(knowledge, message)]).toEqual(before);

      const text = readFileSync(message.path, "latin1");
      const copy = await read(
        text.replace(/^(Message-Id: <)[^@]*/im, "$1again").replace("\n\n", "\n\nDear Sam,\n"),
      );
      own.learn(message.tokens, CATEGORY[label], weight);
      const verdicts = [message, copy].map((each) => verdictFor(rate(knowledge, each).rating, thresholds));
      own.unlearn(message.tokens, CATEGORY[label], weight);
      expect(verdicts, message.path).toEqual([label, label]);
    }
  });
});

test("20,000 good messages do not drown 30 of junk", async () => {
  const taught = corpus.slice(0, 5000);
  const good = taught.filter(({ label }) => label === "good");
  const junk = taught.filter(({ label }) => label === "junk").slice(0, 30);
  // The corpus is too small, so each message comes again with a third of its tokens made new.
  // The unchanged ones are the newest, or new mail would be less like the recent than it ever is.
  const variant = (i) => {
    const round = Math.floor(i / good.length);
    const message = good[i % good.length];
    const tokens = message.tokens.map((token, at) => ((at + round) % 3 ? token : token + round));
    return { ...message, identity: `${message.identity} ${round}`, tokens };
  };
  const filter = new JunkFilter();
  await filter.train([...many(20_000, variant).reverse(), ...junk].map(entryOf));
  const { knowledge } = filter;

  const unseen = corpus.slice(5000);
  const share = (label, ...verdicts) => {
    const some = unseen.filter((message) => message.label === label);
    return some.filter((message) => verdicts.includes(verdictOn(knowledge, message))).length / some.length;
  };
  const scores = unseen.map((each) => ({
    label: each.label === "junk" ? "spam" : "ham",
    ...rate(knowledge, each),
  }));
  expect(rankingError(scores)).toBeLessThan(0.5);
  expect(share("good", "junk")).toBeLessThan(0.003);
  expect(share("junk", "junk")).toBeGreaterThan(0.75);
  expect(share("junk", "junk", "unsure")).toBeGreaterThan(0.9);
});

describe.each([
  [12, "in turn"],
  [12, "junk first"],
  [12, "good first"],
  [30, "in turn"],
  [30, "junk first"],
  [30, "good first"],
  [500, "in turn"],
])("after %i nearly identical messages of each kind, taught %s", (count, order) => {
  const letters = { good: goodLetter, junk: junkLetter };
  const next = async (label) => ({ label, ...(await read(letters[label](`A ${label} letter`))) });
  const trained = async () => {
    const labels = many(count, () => ["good", "junk"]).flat();
    if (order !== "in turn") labels.sort((a, b) => Number(order.startsWith(b)) - Number(order.startsWith(a)));
    const filter = new JunkFilter();
    filter.run((await Promise.all(labels.map(next))).map(entryOf), "all");
    return filter;
  };

  test("more of each kind gets its verdict", async () => {
    const { knowledge } = await trained();
    for (const label of many(10, () => ["good", "junk"]).flat()) {
      expect(verdictOn(knowledge, await next(label))).toBe(label);
    }
  });

  const corrected = async (kind, label) => {
    const filter = await trained();
    const message = { ...(await next(kind)), label };
    filter.run([entryOf(message)], "corrections");
    return {
      own: rate(filter.knowledge, message).rating,
      next: verdictOn(filter.knowledge, await next(kind)),
    };
  };

  test("a letter like the junk ones can be corrected to good", async () => {
    expect((await corrected("junk", "good")).own).toBeLessThan(JUNK_DEFAULTS.unsureThreshold);
  });

  test("a letter like the good ones can be corrected to junk as far as the good mail allows, and the others stay good", async () => {
    const { own, next: another } = await corrected("good", "junk");
    // With a few dozen good messages, Chaff does not call junk what it cannot tell from them.
    expect(own).toBeGreaterThanOrEqual(count > 50 ? JUNK_DEFAULTS.junkThreshold : 75);
    expect(another).toBe("good");
  });
});
