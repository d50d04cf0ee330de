import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { areNearCopies, groupNearCopies, sketchOf } from "../../../../src/engine/likeness/sketch";
import { letter, many, prose } from "../../../support/letters";

const vocabulary = many(500, (n) => `w${n.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`).join(
  " ",
);
const text = (seed, words = 150) => prose(vocabulary, seed, words);
const sketch = async (body, from = "a@one.test") =>
  sketchOf((await analyse(letter({ subject: "Notice", body, from }), { ignoredWords: [] })).tokens);

test("a copy with another sender, greeting and filler is near, and half a copy is not", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const original = await sketch(`Dear Ann ${text(seed)}`);
    expect(
      areNearCopies(original, await sketch(`Dear Bob ${text(seed)} ${text(99, 10)}`, "b@two.test")),
    ).toBe(true);
    expect(areNearCopies(original, await sketch(`${text(seed, 70)} ${text(99, 80)}`))).toBe(false);
  }
});

test("short notes are nobody's copies", async () => {
  const notes = [{ sketch: await sketch("See you there") }, { sketch: await sketch("See you there") }];
  expect(groupNearCopies(notes)).toHaveLength(2);
});

test("each campaign among many becomes one group, in the order of its first message", async () => {
  const items = [];
  for (let n = 0; n < 150; n++)
    items.push({ campaign: n % 50, sketch: await sketch(`${text(n % 50)} ${text(n + 100, 3)}`) });
  const groups = groupNearCopies(items).map((group) => group.map(({ campaign }) => campaign));
  expect(groups).toEqual(many(50, (n) => [n, n, n]));
});
