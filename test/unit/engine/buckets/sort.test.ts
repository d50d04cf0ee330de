import { describe, expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { BUCKET_DEFAULTS } from "../../../../src/engine/buckets/bucket";
import { bucketPulls } from "../../../../src/engine/buckets/contributions";
import { bucketLearner } from "../../../../src/engine/buckets/learner";
import { scoreBuckets } from "../../../../src/engine/buckets/sort";
import { Model } from "../../../../src/engine/model/model";
import { hashToken } from "../../../../src/engine/tokens/token-hash";

const [WORK, RECEIPTS, THIRD] = [2, 7, 4];
const ROUTE = `Received: from mx1.provider.example (mx1.provider.example [192.0.2.1]) by imap.provider.example with LMTP
Delivered-To: me@provider.example
Authentication-Results: mx1.provider.example; spf=pass; dkim=pass; dmarc=pass
To: Me <me@provider.example>
MIME-Version: 1.0
Content-Type: text/plain; charset=utf-8`;

const pick = (list, i) => list[i % list.length];
const mail = (from, subject, body) => `${ROUTE}\nFrom: ${from}\nSubject: ${subject}\n\n${body}\n`;
const workText = (i) =>
  `Hi team, the ${pick(["sprint review", "budget meeting", "client call", "release plan"], i)} is on ${pick(["Monday", "Tuesday", "Friday"], i)}. ` +
  pick(
    [
      "Please update the roadmap before then.",
      "Bring the quarterly figures.",
      "The agenda is in the project folder.",
      "We will go through the open tickets.",
      "Send me your status report.",
    ],
    i,
  );
const receiptText = (i) =>
  `Thank you for your order of ${pick(["a lamp", "two books", "coffee beans", "socks"], i)}. Total paid ${10 + i} euros. ` +
  pick(
    [
      "Your parcel ships tomorrow.",
      "The invoice is attached.",
      "Keep this receipt for returns.",
      "We charged your card.",
      "Track your delivery online.",
    ],
    i,
  );
const work = (i) =>
  mail(
    `${pick(["ann", "bo", "cy"], i)}@firm.example`,
    pick(["Sprint review", "Budget meeting", "Client call", "Release plan"], i),
    workText(i),
  );
const receipt = (i) =>
  mail(
    `orders@${pick(["lamps", "books", "beans"], i)}.example`,
    pick(["Your receipt", "Order confirmed"], i),
    receiptText(i),
  );
const LETTERS = [
  mail(
    "Dora <dora@friends.example>",
    "Hiking on Saturday?",
    "Hi! The weather is lovely and I thought of you. Shall we walk up to the lake? Bring the dog.",
  ),
  mail(
    "Mum <mum@provider.example>",
    "Your birthday",
    "Thank you for the photos, dear. We will come on Friday with a cake. Love from us both.",
  ),
  mail("eli@post.example", "Re: hello", "Long time no see! How are the kids? Call me when you are in town."),
];

const read = (text) => analyse(Buffer.from(text), { ignoredWords: [], named: true });

const groundsOf = (bucketModels, bucketIds, change = {}) => ({
  bucketModels,
  bucketIds,
  settings: { ...BUCKET_DEFAULTS, correctionWeight: 2, ...change },
});
const score = (models, ids, tokens, settings) => scoreBuckets(groundsOf(models, ids, settings), tokens);

async function taught(examples, ids = [WORK, RECEIPTS]) {
  const own = new Model();
  for (let i = 0; i < examples; i++) {
    for (const id of ids) own.learn((await read(id === WORK ? work(i) : receipt(i))).tokens, id, 1);
  }
  const models = { own, imported: [] };
  const sort = async (text, settings = BUCKET_DEFAULTS) =>
    score(models, ids, (await read(text)).tokens, settings);
  return { models, ids, sort };
}

describe.each([10, 20])("with %i examples a bucket", (examples) => {
  test.each([[[WORK]], [[RECEIPTS]], [[WORK, RECEIPTS]]])(
    "buckets %j get their own mail and no other",
    async (ids) => {
      const { sort } = await taught(examples, ids);
      for (let i = 30; i < 36; i++) {
        expect((await sort(work(i))).bucketId).toBe(ids.includes(WORK) ? WORK : null);
        expect((await sort(receipt(i))).bucketId).toBe(ids.includes(RECEIPTS) ? RECEIPTS : null);
      }
      for (const letter of LETTERS) expect((await sort(letter)).bucketId, letter).toBeNull();
    },
  );
});

test("mail that fits two buckets about equally goes into neither", async () => {
  const { models } = await taught(20);
  for (let i = 20; i < 38; i++) models.own.learn((await read(work(i))).tokens, THIRD, 1);
  const { tokens } = await read(work(45));
  expect(score(models, [WORK, RECEIPTS], tokens).bucketId).toBe(WORK);
  expect(score(models, [THIRD, RECEIPTS], tokens).bucketId).toBe(THIRD);
  expect(score(models, [WORK, THIRD, RECEIPTS], tokens).bucketId).toBeNull();
});

test("probabilities come likeliest first, add up to at most 1, and are 0 for an empty bucket", async () => {
  const { models } = await taught(10);
  const { probabilities } = score(
    models,
    [WORK, THIRD, RECEIPTS],
    (await read(receipt(40))).tokens,
    BUCKET_DEFAULTS,
  );
  expect(probabilities.map(({ id }) => id)).toEqual([RECEIPTS, WORK, THIRD]);
  expect(probabilities[0].probability).toBeGreaterThan(0.9);
  expect(probabilities[0].probability + probabilities[1].probability).toBeLessThanOrEqual(1);
  expect(probabilities[2].probability).toBe(0);
});

test("no bucket, no lesson or no token files nothing", async () => {
  const { models, ids } = await taught(10);
  const { tokens } = await read(work(1));
  expect(score(models, [], tokens)).toEqual({ bucketId: null, probabilities: [] });
  expect(score({ own: new Model(), imported: [] }, ids, tokens).bucketId).toBeNull();
  expect(score(models, ids, new Float64Array(), BUCKET_DEFAULTS).bucketId).toBeNull();
});

test("a word pulls towards its own bucket and away from the other, and the shared route does neither", async () => {
  const { models, ids } = await taught(20);
  const { tokens } = await read(receipt(40));
  const pullOf = (id, named) =>
    bucketPulls(groundsOf(models, ids), tokens).get(id)[tokens.indexOf(hashToken(named))];
  expect(pullOf(RECEIPTS, { kind: "word", text: "order" })).toBeGreaterThan(1);
  expect(pullOf(WORK, { kind: "word", text: "order" })).toBeLessThan(-1);
  expect(pullOf(WORK, { kind: "header", header: "to", text: "me" })).toBeCloseTo(0);
});

test.each([
  [
    "a message like another bucket's",
    mail("desk@hotel.example", "Your receipt for the conference", receiptText(95)),
    WORK,
  ],
  ["a message of no bucket", LETTERS[0], RECEIPTS],
  ["the first message of a bucket", work(3), THIRD],
])("one correction sticks for %s, and for a near copy", async (_, text, id) => {
  const { models } = await taught(60);
  const ids = [WORK, RECEIPTS, THIRD];
  const { tokens } = await read(text);
  const weight = bucketLearner(groundsOf(models, ids)).weigh({ tokens }, id, true);
  models.own.learn(tokens, id, weight);
  for (const again of [text, `${text}Sent from my phone\n`]) {
    expect(score(models, ids, (await read(again)).tokens).bucketId).toBe(id);
  }
  expect(score(models, ids, (await read(receipt(4))).tokens).bucketId).toBe(RECEIPTS);
  expect(score(models, ids, (await read(work(4))).tokens).bucketId).toBe(WORK);
});

test("a young bucket learns every message, and a practised one only those that it is unsure of", async () => {
  const weightOf = async (examples, text) => {
    const { models, ids } = await taught(examples);
    return bucketLearner(groundsOf(models, ids)).weigh(await read(text), WORK, false);
  };
  expect([
    await weightOf(20, work(70)),
    await weightOf(60, work(70)),
    await weightOf(60, LETTERS[0]),
  ]).toEqual([1, 0, 1]);
});

test("proportional priors favour the larger bucket, and more smoothing makes rare words count for less", () => {
  const own = new Model();
  const tokens = Float64Array.of(1, 2, 3);
  const otherWords = Float64Array.from({ length: 200 }, (_, i) => 100 + i);
  own.learn(Float64Array.of(...tokens.subarray(0, 2), ...otherWords), 0, 30);
  own.learn(Float64Array.of(...tokens.subarray(1), ...otherWords), 1, 2);
  const ratio = (message, change) => {
    const { probabilities } = score({ own, imported: [] }, [0, 1], message, {
      ...BUCKET_DEFAULTS,
      ...change,
    });
    const [large, small] = probabilities.toSorted((a, b) => a.id - b.id);
    return large.probability / small.probability;
  };
  expect(Math.abs(Math.log(ratio(Float64Array.of(2), {})))).toBeLessThan(0.25);
  expect(ratio(Float64Array.of(2), { bucketPriors: "proportional" })).toBeGreaterThan(10);
  expect(ratio(Float64Array.of(3), { bucketSmoothing: 50 })).toBeGreaterThan(
    2 * ratio(Float64Array.of(3), {}),
  );
});

test("imported buckets, which know only single words, file mail without any lesson", async () => {
  const imported = new Model();
  for (let i = 0; i < 500; i++) {
    for (const [id, text] of [
      [WORK, work(i)],
      [RECEIPTS, receipt(i)],
    ]) {
      const { tokens, named } = await read(text);
      imported.learn(
        tokens.filter((_, at) => named[at].kind !== "header" && !named[at].text.includes(" ")),
        id,
        1,
      );
    }
  }
  const models = { own: new Model(), imported: [imported] };
  const sorted = [];
  for (const text of [work(1), receipt(1), LETTERS[0]]) {
    sorted.push(score(models, [WORK, RECEIPTS], (await read(text)).tokens).bucketId);
  }
  expect(sorted).toEqual([WORK, RECEIPTS, null]);
});
