import { expect, test } from "vitest";
import { Sorter, tokenised } from "../../../evaluate/buckets";
import { fewExampleFigures } from "../../../evaluate/buckets-few";
import { bucketStream, listMail } from "../../../evaluate/buckets-stream";

test("the bucket stream is sorted with at most 79 errors, unsure included", async () => {
  const outcomes = new Sorter().run(await tokenised(bucketStream().large), "all");
  expect(outcomes).toHaveLength(2664);
  expect(outcomes.filter(({ label, verdict }) => verdict !== label).length).toBeLessThanOrEqual(79);
});

test("one or two buckets of ten whole messages get their own mail, and hardly any from no list", async () => {
  const { large, unlisted } = listMail();
  const [listed, others] = [await tokenised(large), await tokenised(unlisted.slice(0, 400))];
  for (const buckets of [1, 2]) {
    const { own, noList } = fewExampleFigures(listed, others, buckets, 10);
    expect(own).toBeGreaterThan(80);
    expect(noList).toBeLessThan(1);
  }
});
