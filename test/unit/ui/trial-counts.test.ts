import { expect, test } from "vitest";
import { verdictFor } from "../../../src/engine/decision/verdict";
import { countTrial } from "../../../src/ui/options/training/trial-counts";

const ratings = Array.from({ length: 101 }, (_, rating) => rating);
const histogram = { good: ratings.map((rating) => 101 - rating), junk: ratings.map((rating) => rating + 1) };

test.each([
  { junkThreshold: 90, unsureThreshold: 40 },
  { junkThreshold: 100, unsureThreshold: 1 },
  { junkThreshold: 50, unsureThreshold: 50 },
])("a test's figures agree with the engine's verdicts at %o", (thresholds) => {
  const judged = (side, verdict) =>
    ratings.reduce(
      (sum, rating) => sum + (verdictFor(rating, thresholds) === verdict ? histogram[side][rating] : 0),
      0,
    );
  expect(countTrial(histogram, thresholds)).toEqual({
    good: 5151,
    junk: 5151,
    caught: judged("junk", "junk"),
    lost: judged("good", "junk"),
    missed: judged("junk", "good") + judged("junk", "unsure"),
    unsure: judged("good", "unsure") + judged("junk", "unsure"),
  });
});
