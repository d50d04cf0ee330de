import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { NO_BUCKET } from "../../../../src/engine/buckets/bucket";
import { bucketCalibrationOf } from "../../../../src/engine/buckets/calibration";
import { bucketSelfTests } from "../../../../src/engine/buckets/self-test";
import { scoreBuckets } from "../../../../src/engine/buckets/sort";
import { applyBucketPlan, lessonIdsOf, planBucketTraining } from "../../../../src/engine/buckets/training";
import { MAX_INBOX_LESSONS } from "../../../../src/engine/buckets/training-items";
import { updatedScores } from "../../../../src/engine/calibration/kept-scores";
import { merged } from "../../../../src/engine/data/merge";
import { MemoryLessons } from "../../../../src/engine/lessons/memory-lessons";
import { modelsFrom } from "../../../../src/engine/lessons/models";
import { runToEnd } from "../../../../src/engine/training/example";
import { readBackup, writeBackup } from "../../../../src/formats/chaff-files/backup";
import { NONE, Sorter, tokenised } from "../../../evaluate/buckets";
import { many } from "../../../support/letters";
import { nearCopyOf, topicLetter } from "../../../support/topics";

const read = (label, texts) => tokenised(texts.map((text) => ({ label, raw: Buffer.from(text) })));
const mail = (topic, from, count, label = topic) =>
  read(
    label,
    many(count, (n) => topicLetter(topic, from + n)),
  );
const inbox = async () => [...(await mail("Family", 0, 30, NONE)), ...(await mail("Travel", 0, 30, NONE))];
const filed = async (sorter, topic) => sorter.countFiled(await mail(topic, 500, 20));
const lessonsOf = (sorter, id) => sorter.lessons.all.filter(({ category }) => category === id);

function countsOf(model) {
  const cells = [];
  model.forEachCell((token, category, count) => {
    cells.push(`${token} ${category} ${count}`);
  });
  return cells.sort();
}

async function trained() {
  const sorter = new Sorter();
  const examples = [...(await mail("Work", 0, 20)), ...(await mail("Garden", 0, 20)), ...(await inbox())];
  return { sorter, examples, plan: sorter.train(examples) };
}

test("buckets trained beside an inbox file their topics, and leave the inbox's and a new one", async () => {
  const { sorter } = await trained();
  const counts = [];
  for (const topic of ["Work", "Garden", "Family", "Music"]) counts.push(await filed(sorter, topic));
  expect(counts).toEqual([20, 20, 0, 0]);
});

test("training again changes nothing, and the model stays the sum of its lessons", async () => {
  const { sorter, examples } = await trained();
  const before = [countsOf(sorter.lessons.models.buckets), sorter.lessons.scores];
  sorter.train(examples);
  expect([countsOf(sorter.lessons.models.buckets), sorter.lessons.scores]).toEqual(before);
  expect(countsOf(modelsFrom(sorter.lessons.all).buckets)).toEqual(before[0]);
});

test("the self-test shows two folders of one topic as confused, which training on them would hide", async () => {
  const examples = [
    await mail("Work", 0, 30),
    await mail("Work", 30, 30, "Office"),
    await mail("Garden", 0, 30),
  ];
  const [work, office, garden] = bucketSelfTests(new Sorter().train(examples.flat()).outcomes);
  expect(work.filed + office.filed).toBeLessThan(30);
  expect([...work.confusedWith, ...office.confusedWith].map(({ id }) => id)).not.toContain(garden.id);
  expect(garden).toMatchObject({ tested: 30, filed: 30, confusedWith: [], fromInbox: 0 });
});

test("the self-test counts where each bucket's mail and the inbox's would go", () => {
  const pairs = [
    [1, 1],
    [1, 1],
    [1, 4],
    [1, NO_BUCKET],
    [4, 4],
    [NO_BUCKET, 4],
    [NO_BUCKET, NO_BUCKET],
  ];
  expect(bucketSelfTests(pairs.map(([category, filedAs]) => ({ category, filedAs })))).toEqual([
    { id: 1, tested: 4, filed: 2, confusedWith: [{ id: 4, count: 1 }], fromInbox: 0 },
    { id: 4, tested: 1, filed: 1, confusedWith: [], fromInbox: 1 },
  ]);
});

describe("mail that has not been filed yet", () => {
  test("is not learned as belonging in no bucket, even where there is more of it than in the bucket", async () => {
    const sorter = new Sorter();
    sorter.train([...(await mail("Work", 0, 10)), ...(await mail("Work", 10, 60, NONE)), ...(await inbox())]);
    expect([await filed(sorter, "Work"), await filed(sorter, "Family")]).toEqual([20, 0]);
  });

  test("is unlearned once a new bucket has a few examples", async () => {
    const { sorter } = await trained();
    for (const message of await mail("Travel", 100, 5)) sorter.teach(message, true);
    sorter.train([]);
    expect(await filed(sorter, "Travel")).toBeGreaterThanOrEqual(18);
    expect(await filed(sorter, "Family")).toBe(0);
  });

  test("gives way to a folder that holds the same message, and both give way to the user", async () => {
    const sorter = new Sorter();
    const [first, second] = await mail("Work", 0, 2);
    sorter.teach({ ...second, label: NONE });
    expect(sorter.train([{ ...first, label: NONE }, first, second]).overruled).toBe(1);
    expect([lessonsOf(sorter, 0), lessonsOf(sorter, NO_BUCKET)]).toMatchObject([
      [{ identity: first.analysis.identity }],
      [{ identity: second.analysis.identity, origin: "user" }],
    ]);
  });
});

test("only the newest of the inbox's mail is kept", () => {
  const sorter = new Sorter();
  const left = (from, count) =>
    many(count, (n) => ({
      label: NONE,
      analysis: { identity: `${from + n}`, tokens: Float64Array.of(from + n + 1) },
    }));
  sorter.train(left(0, MAX_INBOX_LESSONS));
  sorter.train(left(1000, 5));
  const kept = lessonsOf(sorter, NO_BUCKET).map(({ identity }) => identity);
  expect([kept.length, kept.includes("4"), kept.includes("5")]).toEqual([MAX_INBOX_LESSONS, false, true]);
});

test.each([
  ["with an inbox", () => inbox()],
  ["without one", () => []],
])("taking a message out of a bucket keeps its near copy out and the bucket working, %s", async (_, rest) => {
  const sorter = new Sorter();
  sorter.train([...(await mail("Work", 0, 20)), ...(await mail("Garden", 0, 20)), ...(await rest())]);
  const text = topicLetter("Work", 77);
  const [message, copy] = await read(NONE, [text, nearCopyOf(text)]);
  expect(sorter.sort(copy).verdict).toBe("Work");
  sorter.teach(message, true);
  expect(sorter.sort(copy).verdict).toBe("unsure");
  expect(await filed(sorter, "Work")).toBeGreaterThanOrEqual(16);
});

describe("kept scores", () => {
  const kept = (n, score, taught) => ({
    model: "buckets",
    identity: `${taught} ${n}`,
    score,
    likeliest: 0,
    taught,
    assumed: null,
  });

  test("put the threshold between the leads that were right and those that were wrong", () => {
    const thresholdWith = (wrong) =>
      bucketCalibrationOf(
        many(100, (n) => [kept(n, wrong + 2 + (n % 5), 0), kept(n, wrong - (n % 5), NO_BUCKET)]).flat(),
      ).threshold;
    for (const wrong of [0, 8]) {
      expect(thresholdWith(wrong)).toBeGreaterThan(wrong);
      expect(thresholdWith(wrong)).toBeLessThan(wrong + 2);
    }
  });

  test("stay bounded however many buckets there are", () => {
    expect(updatedScores([], { measured: many(5000, (n) => kept(n, 1, n % 200)) })).toHaveLength(1500);
  });
});

describe("buckets stored by version 1.0", () => {
  const stored = () =>
    readBackup(
      gunzipSync(readFileSync(new URL("../../../fixtures/backups/version-1-buckets.gz", import.meta.url))),
    );

  test("sort as they are, and after their lessons have been scored", async () => {
    const { data } = await stored();
    const lessons = new MemoryLessons(data.lessons, data.scores);
    const context = () => ({
      bucketModels: { own: lessons.models.buckets, imported: [], scores: lessons.scores },
      bucketIds: [0, 1],
      settings: data.settings,
    });
    const sorted = async () => {
      const messages = [
        await mail("Work", 100, 20),
        await mail("Garden", 100, 20),
        await mail("Family", 100, 20),
      ];
      return messages.map((some) =>
        some.map(({ analysis }) => scoreBuckets(context(), analysis.tokens).bucketId),
      );
    };
    const expected = [0, 1, null].map((id) => many(20, () => id));
    expect(await sorted()).toEqual(expected);

    const plan = runToEnd(planBucketTraining(context(), lessons.all, []));
    lessons.revise(lessonIdsOf(plan), (revision) => applyBucketPlan(revision, plan, 0));
    expect(lessons.scores).toHaveLength(40);
    expect(lessons.all).toEqual(data.lessons);
    expect(await sorted()).toEqual(expected);
  });

  test("take in a backup with mail of no bucket, whose scores follow their buckets' new ids", async () => {
    const { data, places } = await stored();
    const { sorter } = await trained();
    const buckets = data.buckets.map((bucket) => ({ ...bucket, name: `New ${bucket.name}` }));
    const newer = { ...data, buckets, scores: sorter.lessons.scores, lessons: sorter.lessons.all };
    const backup = await writeBackup(newer, places, 0);
    const restored = (await readBackup(gunzipSync(await backup.arrayBuffer()))).data;
    expect(restored).toEqual(newer);
    const { lessons, scores } = merged({ ...data, lessons: [] }, restored);
    expect(new Set(lessons.map(({ category }) => category))).toEqual(new Set([2, 3, NO_BUCKET]));
    expect(new Set(scores.map(({ likeliest }) => likeliest))).toEqual(new Set([2, 3]));
  });
});
