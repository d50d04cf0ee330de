import { describe, expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { NO_BUCKET } from "../../../../src/engine/buckets/bucket";
import { differs, merged } from "../../../../src/engine/data/merge";
import { SaidTimes } from "../../../../src/engine/data/said-times";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { decide } from "../../../../src/engine/decision/decide";
import { correctionOf, correctionsAmong } from "../../../../src/engine/kinds/corrections";
import { fileByKind } from "../../../../src/engine/kinds/filing";
import { InboxSurvey } from "../../../../src/engine/kinds/offer";
import { Model } from "../../../../src/engine/model/model";
import { writeBackup } from "../../../../src/formats/chaff-files/backup";
import { readDatabase } from "../../../../src/formats/database-file";
import { emptyData } from "../../../../src/formats/imported-data";
import { many } from "../../../support/letters";
import { code, notice, offer, personal, receipt } from "../../../support/sorted-mail";

const [WORK, NEWS, NOTES] = [0, 1, 2];
const BUCKETS = [{ id: WORK }, { id: NEWS, kind: "newsletter" }, { id: NOTES, kind: "notification" }];
const read = (text) => analyse(text, { ignoredWords: [] });

/** After the user has put each of the `moved` messages somewhere. */
async function filing(...moved) {
  const said = new SaidTimes();
  for (const [text, goesTo] of moved) said.note([correctionOf(await read(text), goesTo) ?? []].flat(), 1);
  return { buckets: BUCKETS, correctionFor: (topic) => said.get(topic)?.goesTo };
}

async function decision(text, kinds, context = {}) {
  return decide(await read(text), {
    settings: DEFAULT_SETTINGS,
    knowledge: { own: new Model(), sources: [] },
    ready: false,
    rules: [],
    bucketModels: { own: new Model(), imported: [] },
    bucketIds: [WORK, NEWS, NOTES],
    ownAddresses: new Set(),
    isListed: () => false,
    isContact: () => false,
    userAnswer: () => ({}),
    kinds,
    ...context,
  });
}

const bucketsOf = (texts, kinds, context) =>
  Promise.all(texts.map(async (text) => (await decision(text, kinds, context)).bucketId));

describe("filing", () => {
  test("goes by kind with no training, and leaves what needs the user", async () => {
    const mail = [offer(1), receipt(1), code(1), personal(1)];
    expect(await bucketsOf(mail, await filing())).toEqual([NEWS, NOTES, null, null]);
    expect(await bucketsOf(mail, { ...(await filing()), buckets: [] })).toEqual([null, null, null, null]);
  });

  test("follows one correction for that sender and kind alone", async () => {
    const kinds = await filing([offer(1), "inbox"]);
    expect(await bucketsOf([offer(2), receipt(2), offer(3, "Mill <post@mill.test>")], kinds)).toEqual([
      null,
      NOTES,
      NEWS,
    ]);
    expect(
      await bucketsOf([offer(2)], await filing([offer(1), "inbox"], [offer(3), "notification"])),
    ).toEqual([NOTES]);
  });

  test("takes mail of no kind once the user has filed one, but never a code or a reply", async () => {
    const kinds = await filing([notice("Rota for May"), "newsletter"], [code(1), "notification"]);
    const mail = ["Rota for June", "Re: Rota for June", "Your verification code"].map(notice);
    expect(await bucketsOf([...mail, code(2)], kinds)).toEqual([NEWS, null, null, null]);
  });

  test("does not hide a person whose letter was filed with the receipts", async () => {
    expect(await bucketsOf([personal(2)], await filing([personal(1), "notification"]))).toEqual([null]);
  });

  test("yields to rules, to the user's own buckets, to an answer and to junk", async () => {
    const kinds = await filing([offer(1), "notification"]);
    const rules = (target) => ({ rules: [{ field: "from", contains: "fernway", target }] });
    expect(await bucketsOf([offer(2)], kinds, rules(WORK))).toEqual([WORK]);
    expect(await bucketsOf([offer(2)], kinds, rules("good"))).toEqual([null]);
    expect(await decision(offer(2), kinds, rules("junk"))).toMatchObject({ verdict: "junk", bucketId: null });
    expect(fileByKind(await read(offer(2)), WORK, kinds)).toEqual({ bucketId: WORK });
    expect(await bucketsOf([receipt(1)], kinds, { userAnswer: () => ({ bucketId: NO_BUCKET }) })).toEqual([
      null,
    ]);
  });

  test("lets a kind's bucket keep what it has learned, short of a code or a correction", async () => {
    const kinds = await filing([offer(1), "inbox"]);
    const filed = async (text) => fileByKind(await read(text), NEWS, kinds).bucketId;
    expect(await Promise.all([notice("Rota"), code(1), offer(2)].map(filed))).toEqual([NEWS, null, null]);
  });
});

describe("in backups", () => {
  const topic = { kind: "sender", key: "newsletter shop@fernway.test" };
  const bucket = (name) => ({
    id: 0,
    name,
    colour: "#000000",
    tag: name,
    folderId: null,
    kind: "newsletter",
  });
  const data = (parts) => ({ ...emptyData(DEFAULT_SETTINGS), nextBucketId: 1, ...parts });

  test("a correction and a bucket's kind come back", async () => {
    const saved = data({ buckets: [bucket("News")], said: [{ ...topic, goesTo: "inbox", time: 5 }] });
    const blob = await writeBackup(saved, { accounts: [], folders: [] }, 9);
    const restored = (await readDatabase([{ name: "", blob }], { categories: {} })).data;
    expect([restored.buckets, restored.said]).toEqual([saved.buckets, saved.said]);
  });

  test.each([
    ["notification", 6, ["notification"]],
    ["notification", 5, ["notification"]],
    ["notification", 4, ["inbox"]],
    [undefined, 6, []],
  ])("%s at %i against the inbox at 5 gives %j on both sides", (goesTo, time, expected) => {
    const one = data({ said: [{ ...topic, goesTo: "inbox", time: 5 }] });
    const other = data({ said: [{ ...topic, goesTo, time }] });
    for (const both of [merged(one, other), merged(other, one)])
      expect(correctionsAmong(both.said).map((each) => each.goesTo)).toEqual(expected);
    expect(differs(one, merged(one, other))).toBe(expected[0] !== "inbox");
  });

  test("of two buckets for one kind, the later keeps it", () => {
    const side = (name, time) =>
      data({ buckets: [bucket(name)], said: [{ kind: "bucket", key: name, time }] });
    const [one, other] = [side("news", 1), side("boletines", 2)];
    for (const { buckets } of [merged(one, other), merged(other, one)])
      expect(buckets.filter(({ kind }) => kind).map(({ name }) => name)).toEqual(["boletines"]);
  });
});

describe("the offer", () => {
  const from = (sender, count, subject, kind) => many(count, () => ({ sender, subject, kind }));
  const inbox = [
    ...from("Shop <a@shop.test>", 6, "20% off all boots", "newsletter"),
    ...from("Shop <a@shop.test>", 3, "Your order has shipped", "notification"),
    ...from("Paper <b@paper.test>", 8, "Monday", "newsletter"),
    ...from("Ann <ann@a.test>", 2, "Lunch", null),
    ...from("Shop <a@shop.test>", 1, "Your verification code", null),
  ];
  function offerAfter(reads, listed, total = listed.length) {
    const survey = new InboxSurvey(listed, total);
    for (const item of survey.toRead.slice(0, reads)) survey.note(item, item.kind);
    return survey.offer;
  }

  test("is exact once all is read, and names a shop under both kinds", () => {
    expect(offerAfter(19, inbox)).toEqual({
      total: 20,
      counts: { newsletter: 14, notification: 3 },
      isEstimate: false,
      senders: {
        newsletter: [
          { sender: "Paper <b@paper.test>", count: 8 },
          { sender: "Shop <a@shop.test>", count: 6 },
        ],
        notification: [{ sender: "Shop <a@shop.test>", count: 3 }],
      },
    });
  });

  test("needs one message of each sender and topic for an estimate, and scales to what was not listed", () => {
    expect(offerAfter(4, inbox)).toEqual({ ...offerAfter(19, inbox), isEstimate: true });
    expect(offerAfter(19, inbox, 200)).toMatchObject({
      counts: { newsletter: 140, notification: 30 },
      isEstimate: true,
    });
  });

  test("takes senders that it did not reach to be like the small ones that it did", () => {
    const small = many(40, (n) => from(`s${n}@s.test`, 1, "Hello", n % 2 ? "newsletter" : null)).flat();
    const listed = [...from("b@paper.test", 100, "Monday", "newsletter"), ...small];
    expect(Math.abs(offerAfter(20, listed).counts.newsletter - 120)).toBeLessThan(3);
  });

  test("finds the receipts among far larger newsletters", () => {
    const papers = many(50, (n) => from(`p${n}@paper.test`, 10, "Monday", "newsletter")).flat();
    const shops = many(50, (n) =>
      from(`s${n}@shop.test`, 1, "Your order has shipped", "notification"),
    ).flat();
    expect(offerAfter(10, [...papers, ...shops]).counts).toEqual({ newsletter: 500, notification: 50 });
  });

  test("of an empty inbox is nothing", () => {
    expect(offerAfter(0, []).counts).toEqual({ newsletter: 0, notification: 0 });
  });
});
