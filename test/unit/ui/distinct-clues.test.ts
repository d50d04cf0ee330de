import { expect, test } from "vitest";
import { distinctClues } from "../../../src/ui/panel/distinct-clues";

const shown = (clues, count = 5) =>
  distinctClues(
    clues.map(([kind, text, pull, header]) => ({ kind, text, pull, header })),
    count,
  ).map(({ text }) => text);

test("the strongest clues come first, whichever way they pull", () => {
  expect(
    shown(
      [
        ["word", "weak", -1],
        ["word", "strong", -3],
        ["word", "fair", -2],
      ],
      2,
    ),
  ).toEqual(["strong", "fair"]);
});

test("a word is shown once, wherever it stands", () => {
  const clues = [
    ["word", "thank you", 3],
    ["word", "thank", 2],
    ["word", "you for", 2],
    ["subject", "thank", 1],
    ["opening", "dear", 1],
  ];
  expect(shown(clues)).toEqual(["thank you", "dear"]);
});

test("ordinary punctuation is left to the full list", () => {
  expect(
    shown([
      ["word", ". we", 3],
      ["word", "free !", 2],
    ]),
  ).toEqual(["free !"]);
});

test("each header gives one clue", () => {
  const clues = [
    ["header", "html", 3, "content-type"],
    ["header", "charset", 2, "content-type"],
    ["header", "shop", 1, "from"],
  ];
  expect(shown(clues)).toEqual(["html", "shop"]);
});

test("of equally strong clues, the easiest to understand is shown", () => {
  expect(
    shown(
      [
        ["html", "font", 2],
        ["word", "prize", 2],
        ["sign", "ipAddressLink", 2],
      ],
      2,
    ),
  ).toEqual(["ipAddressLink", "prize"]);
});
