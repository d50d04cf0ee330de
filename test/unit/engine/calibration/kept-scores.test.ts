import { beforeEach, expect, test } from "vitest";
import { MAX_SCORES_A_CATEGORY, updatedScores } from "../../../../src/engine/calibration/kept-scores";
import { fitLogistic } from "../../../../src/engine/calibration/logistic-fit";
import { merged } from "../../../../src/engine/data/merge";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { CATEGORY } from "../../../../src/engine/decision/verdict";
import { emptyData } from "../../../../src/formats/imported-data";
import { JunkFilter } from "../../../evaluate/junk";
import { goodLetter, junkLetter, many } from "../../../support/letters";
import { analysed } from "../made-mail";

const entry = async (label, raw) => ({ label, analysis: await analysed(raw) });
let filter;
let message;

const revise = (change) => filter.lessons.revise([{ model: "junk", identity: message.identity }], change);
const teach = (label) => revise((revision) => filter.filter.teach(revision, message, label));
const kept = () => filter.lessons.scores.filter(({ identity }) => identity === message.identity);

beforeEach(async () => {
  filter = new JunkFilter();
  const folders = many(20, (n) => [
    entry("ham", goodLetter(`Notes ${n}`)),
    entry("spam", junkLetter(`Prize ${n}`)),
  ]);
  await filter.train(await Promise.all(folders.flat()));
  message = await analysed(junkLetter("A new prize"));
});

test("a message keeps its score from before it was learned, under its latest label", () => {
  teach("good");
  const [{ score }] = kept();
  expect(score).toBeGreaterThan(0);
  teach("junk");
  expect(kept()).toMatchObject([{ score, taught: CATEGORY.junk }]);
});

test("undoing a lesson brings the scores back as they were, with the verdict that stood before", () => {
  for (const judged of [false, true]) {
    if (judged) revise((revision) => filter.filter.noteVerdict(revision, message, "junk"));
    const before = filter.lessons.scores;
    expect(kept()).toHaveLength(Number(judged));
    teach("good");
    expect(filter.lessons.scores).not.toEqual(before);
    revise((revision) => revision.remove("junk", message.identity));
    expect(filter.lessons.scores).toEqual(before);
  }
});

test("a lesson that is forgotten to save room leaves its score", () => {
  teach("junk");
  revise((revision) => revision.forget("junk", message.identity));
  expect(kept()).toMatchObject([{ taught: CATEGORY.junk }]);
});

test("merged scores count once, and follow the lesson that wins", () => {
  const dataNow = () => ({
    ...emptyData(DEFAULT_SETTINGS),
    lessons: filter.lessons.all,
    scores: filter.lessons.scores,
  });
  teach("junk");
  const incoming = dataNow();
  teach("good");
  const present = { ...dataNow(), scores: [] };
  const once = merged(present, incoming);
  expect(once.scores).toEqual(filter.lessons.scores);
  expect(merged(once, incoming).scores).toEqual(once.scores);
});

test("only the newest scores of each side are kept, so plenty of one does not push out the other", () => {
  const score = (taught) => (n) => ({
    model: "junk",
    identity: `${taught} ${n}`,
    score: n,
    taught,
    assumed: null,
  });
  const scores = updatedScores(many(30, score(1)), { offered: many(5000, score(0)) });
  expect(scores).toHaveLength(30 + MAX_SCORES_A_CATEGORY);
  expect(scores.at(30).score).toBe(5000 - MAX_SCORES_A_CATEGORY);
});

test("the fit finds the odds that scores really have, however uneven the sides", () => {
  // Two bell curves of width 1 around 1 and 4 have the log odds 3 × score − 7.5.
  const bell = (centre, copies) =>
    many(81, (n) => n / 10 - 4).flatMap((x) =>
      many(Math.round(copies * Math.exp((-x * x) / 2)), () => centre + x),
    );
  const cases = (scores, isPositive) =>
    scores.map((score) => ({ values: [score, 1], isPositive, weight: 1 }));
  const [slope, offset] = fitLogistic(
    [...cases(bell(4, 100), true), ...cases(bell(1, 400), false)],
    [1, 0].map((value) => ({ value, strength: 0.1, maxStep: 0.5 })),
  );
  expect(-offset / slope).toBeCloseTo(2.5, 0.7);
  expect(slope).toBeGreaterThan(2.8);
  expect(slope).toBeLessThan(3.6);
});
