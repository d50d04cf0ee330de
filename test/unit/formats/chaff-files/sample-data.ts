import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { Model } from "../../../../src/engine/model/model";

const TIME = Date.UTC(2026, 0, 5);

function modelOf(...lessons) {
  const model = new Model();
  for (const [tokens, category, weight] of lessons) model.learn(Float64Array.from(tokens), category, weight);
  return model;
}

const lesson = (model, identity, category, weight, tokens, origin) => {
  return { model, identity, category, weight, tokens: Float64Array.from(tokens), origin, time: TIME };
};

/** What the backups in test/fixtures hold, version 1 without the scores. Its tokens are plain numbers, which no tokeniser changes. */
export function sampleData() {
  const data = {
    lessons: [
      lesson("junk", "aa01", 1, 2, [30, 1, 2 ** 53 - 1], "user"),
      lesson("junk", "aa02", 0, 1, [30, 2 ** 48 + 5], "training"),
      lesson("junk", "aa03", 0, 0, [], "training"),
      lesson("buckets", "aa02", 3, 1, [30, 2 ** 48 + 5], "user"),
    ],
    scores: [
      { model: "junk", identity: "aa01", score: -0.25, taught: 1, assumed: 0 },
      { model: "junk", identity: "aa04", score: 7.5, taught: null, assumed: 1 },
    ],
    lessonsTokeniser: 2,
    sources: [
      {
        ...{
          id: "s1",
          name: "sorted.json",
          format: "classificator",
          role: "imported",
          keys: "tokens",
          time: TIME,
        },
        model: modelOf([[30, 7], 0, 4], [[7, 8], 1, 1]),
        bucketModel: modelOf([[30, 7], 3, 4]),
      },
      {
        ...{ id: "s2", name: "büro.txt", format: "qsf", role: "shared", keys: "qsfKeys", time: TIME },
        model: modelOf([[9], 1, 70_000], [[10], 0, 1]),
      },
    ],
    lists: [
      { list: "allow", pattern: "rené@example.org", origin: "manual", time: TIME },
      { list: "deny", pattern: "@junk.example", origin: "import", time: TIME },
    ],
    rules: [{ field: "subject", contains: "領収書", target: 3 }],
    buckets: [
      { id: 3, name: "Receipts", colour: "#336699", tag: "receipts", folderId: "account1://Receipts" },
    ],
    nextBucketId: 4,
    said: [],
    settings: { ...DEFAULT_SETTINGS, junkThreshold: 95, ignoredWords: ["acme"], keepWords: true },
    words: [
      { token: 30, kind: "word", text: "constructor" },
      { token: 1, kind: "header", header: "from", text: "shop" },
    ],
  };
  const places = {
    accounts: [{ id: "account1", name: "Home", type: "imap", addresses: ["me@example.org"] }],
    folders: [{ id: "account1://Receipts", accountId: "account1", path: "/Receipts" }],
  };
  return { data, places, time: TIME };
}

/** What version 3 holds beside that. */
export function sampleDataOfVersion3() {
  const { data, ...rest } = sampleData();
  const anna = { address: "anna@example.org", name: "Anna Lindqvist" };
  data.lessons[1].sender = { ...anna, proof: "passed", date: TIME - 1000 };
  data.lessons.push({
    ...lesson("sent", "mine@example.org", 0, 0, [], "training"),
    sent: { recipients: [anna], answers: "hers@example.org" },
  });
  data.scores.push({
    model: "junk",
    identity: "aa05",
    score: 1.5,
    taught: null,
    assumed: null,
    signs: ["borrowedName"],
    question: "open",
  });
  data.lists.push(
    ...["@*.bond", "name:prize desk"].map((pattern) => ({
      list: "deny",
      pattern,
      origin: "manual",
      time: TIME,
    })),
  );
  Object.assign(data.buckets[0], { elsewhere: {}, accountIds: ["account1"] });
  return { data: { ...data, lessonsTokeniser: 3 }, ...rest };
}
