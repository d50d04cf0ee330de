import { expect, test } from "vitest";
import { declineIn } from "../../../../src/engine/junk/decline";
import { many } from "../../../support/letters";

const USUAL = { good: 28, unsure: 2, junk: 10 };
const after = (week, days = 60) => [...many(days, () => USUAL), ...many(7, () => week)];

test.each([
  ["a usual week", USUAL, null],
  ["a holiday without mail", { good: 0, unsure: 0, junk: 0 }, null],
  ["a week with too little mail to tell", { good: 3, unsure: 1, junk: 0 }, null],
  ["a wave of junk that is caught", { good: 28, unsure: 3, junk: 50 }, null],
  ["junk that all passes", { good: 38, unsure: 2, junk: 0 }, { verdict: "junk", before: 0.25, now: 0 }],
  ["much doubt", { good: 18, unsure: 22, junk: 0 }, { verdict: "unsure", before: 0.05, now: 0.55 }],
])("the decline in %s", (_, week, decline) => {
  expect(declineIn(after(week))).toEqual(decline);
});

test("a decline that took months is noticed", () => {
  const days = many(182, (day) => ({ good: 30 + day / 20, unsure: 1, junk: 10 - day / 20 }));
  expect(declineIn(days)?.verdict).toBe("junk");
});

test("nothing is said in the first week, nor of the days before the last training", () => {
  const bad = { good: 38, unsure: 2, junk: 0 };
  expect(declineIn(after(bad, 2))).toBeNull();
  expect(declineIn(after(bad), 0.5)).toBeNull();
  expect(declineIn(after(bad), 4)?.verdict).toBe("junk");
});
