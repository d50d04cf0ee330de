import { expect, test } from "vitest";
import { damage, WHOLE_FILES } from "../../fuzz/damaged-files";
import { FILE_PARSERS } from "../../fuzz/file-parsers";
import { fuzz } from "../../fuzz/fuzz";

test.each(Object.entries(FILE_PARSERS))(
  "the parser of %s never crashes or hangs, and takes linear time",
  (_, parser) => {
    expect(fuzz(...parser, 1, 5)).toEqual([]);
  },
);

test.each(Object.entries(WHOLE_FILES))("%s that is damaged is read or refused", async (_, file) => {
  expect(await damage(...file, 1, 100)).toEqual([]);
});

test("damaging finds a reader that crashes", async () => {
  expect(await damage(async (bytes) => JSON.parse(bytes), Buffer.from("[1, 2]"), 1, 10)).not.toEqual([]);
});
