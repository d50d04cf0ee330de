import { expect, test } from "vitest";
import { fuzz } from "../../../fuzz/fuzz";
import { PARSERS } from "../../../fuzz/parsers";

test.each(Object.entries(PARSERS))(
  "the parser of %s never crashes or hangs, and takes linear time",
  (_, parser) => {
    expect(fuzz(...parser, 1, 15)).toEqual([]);
  },
);

test("the fuzzer finds a parser that crashes, and one that takes quadratic time", () => {
  expect(fuzz(decodeURIComponent, ["%"], 1, 1)).toContainEqual(
    expect.objectContaining({ problem: expect.stringContaining("URIError") }),
  );
  const rescans = (text) => /<[^>]*>/.test(text);
  expect(fuzz(rescans, [`<${"a".repeat(31)}`], 1, 0)).toMatchObject([
    { problem: "grows faster than its input" },
  ]);
});
