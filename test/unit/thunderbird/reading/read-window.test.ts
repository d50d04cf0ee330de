import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ReadWindow } from "../../../../src/thunderbird/reading/read-window";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** For each read in the order of starting: its number, and how many were under way with it. */
async function readAll(answerMs, fails = () => false) {
  const window = new ReadWindow();
  const starts = [];
  let underWay = 0;
  const reads = Array.from({ length: 600 }, (_, number) =>
    window.run(async () => {
      starts.push({ number, underWay: ++underWay });
      await new Promise((resolve) => setTimeout(resolve, answerMs(number)));
      underWay--;
      if (fails(number)) throw new Error("unreadable");
      return number;
    }),
  );
  const results = Promise.allSettled(reads);
  await vi.runAllTimersAsync();
  return { starts, results: await results };
}

const mostAtOnce = (starts) => Math.max(...starts.map(({ underWay }) => underWay));

test("a slow server is asked for 16 messages at a time", async () => {
  expect(mostAtOnce((await readAll(() => 400)).starts)).toBe(16);
});

test("stored mail is read 64 at a time, until the answers turn slow", async () => {
  const { starts } = await readAll((number) => (number < 300 ? 10 : 400));
  expect(mostAtOnce(starts)).toBe(64);
  expect(mostAtOnce(starts.slice(400))).toBe(16);
});

test("reads start in order, and those that fail make room for the rest", async () => {
  const { starts, results } = await readAll(
    () => 10,
    (number) => number < 100,
  );
  expect(starts.map(({ number }) => number)).toEqual([...results.keys()]);
  expect(results.map(({ value, reason }) => value ?? reason.message).slice(99, 101)).toEqual([
    "unreadable",
    100,
  ]);
});
