import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NewestFirst } from "../../../../src/pipeline/common/newest-first";

const DAY = 86_400_000;
const YEAR = 365 * DAY;
const NOW = Date.UTC(2030, 0, 1);
const WANTED = 2000;

const spread = (count, from, until) =>
  Array.from({ length: count }, (_, n) => Math.floor(from + ((until - from) * n) / count));

/** A folder that answers as Thunderbird does: in the order of arrival. */
function folderOf(times) {
  const messages = times.map((time) => ({ time }));
  const cost = { queries: 0, listed: 0 };
  const list = async (from, until, limit) => {
    const found = messages.filter(({ time }) => time >= from && time < until).slice(0, limit);
    cost.queries++;
    cost.listed += found.length;
    return found;
  };
  return { mail: new NewestFirst(list, messages.length, NOW), cost };
}

const MAILBOXES = {
  "years of mail up to today": (size) => spread(size, NOW - 8 * YEAR, NOW),
  "a busy month": (size) => spread(size, NOW - 30 * DAY, NOW),
  "an archive that ended long ago": (size) => spread(size, NOW - 25 * YEAR, NOW - 24 * YEAR),
  "empty recent months": (size) => [...spread(size, NOW - 3 * YEAR, NOW - 200 * DAY), NOW - DAY],
  "mail that arrived newest first": (size) => spread(size, NOW - 3 * YEAR, NOW).reverse(),
  "wrong dates among the right": (size) => [
    ...spread(300, 0, DAY),
    ...spread(300, NOW + YEAR, NOW + 9 * YEAR),
    ...spread(size, NOW - 6 * YEAR, NOW - 5 * YEAR),
  ],
};

describe.each([20_000, 200_000])("among %i messages", (size) => {
  test.each(Object.keys(MAILBOXES))("finds the newest, and lists few others: %s", async (name) => {
    const times = MAILBOXES[name](size);
    const { mail, cost } = folderOf(times);
    const taken = (await mail.take(WANTED, -Infinity)).map(({ time }) => time);
    const newest = (all) => all.sort((a, b) => b - a).slice(0, WANTED);
    expect(newest(taken)).toEqual(newest(times.filter((time) => time <= NOW)));
    expect(cost.listed).toBeLessThan(3 * WANTED);
    expect(cost.queries).toBeLessThan(25);
  });
});

test.each([0, NOW, NOW + YEAR])("takes enough where all mail has the one date %i", async (time) => {
  const { mail, cost } = folderOf(Array(20_000).fill(time));
  expect((await mail.take(WANTED, -Infinity)).length).toBeGreaterThanOrEqual(WANTED);
  expect(cost.listed).toBeLessThan(3 * WANTED);
});

test("stops at the date asked for, and goes on from there", async () => {
  const { mail } = folderOf(spread(10_000, NOW - 10 * YEAR, NOW));
  expect(await mail.take(WANTED, NOW - YEAR)).toHaveLength(1000);
  expect(mail.hasMore(NOW - YEAR)).toBe(false);
  const older = await mail.take(100, -Infinity);
  expect(Math.max(...older.map(({ time }) => time))).toBe(NOW - YEAR - YEAR / 1000);
});

test("gives each message once in the end, whatever the dates", async () => {
  const dates = fc.array(fc.integer({ min: -YEAR, max: NOW + 20 * YEAR }), { maxLength: 150, size: "max" });
  await fc.assert(
    fc.asyncProperty(dates, async (some) => {
      const times = some.flatMap((time) => spread(10, time, time + DAY));
      const { mail } = folderOf(times);
      const taken = [];
      while (mail.hasMore(-Infinity)) taken.push(...(await mail.take(500, -Infinity)));
      expect(new Set(taken).size).toBe(taken.length);
      const past = (time) => time <= NOW;
      expect(taken.filter(({ time }) => past(time))).toHaveLength(times.filter(past).length);
    }),
  );
});
