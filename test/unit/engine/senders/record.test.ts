import { beforeEach, describe, expect, test } from "vitest";
import { namedFindings } from "../../../../src/engine/junk/reasons";
import { junkLessonId } from "../../../../src/engine/lessons/lesson";
import { MemoryLessons } from "../../../../src/engine/lessons/memory-lessons";
import { BOOK_PAGES } from "../../../../src/engine/senders/sender-book";
import { JunkFilter } from "../../../evaluate/junk";
import { goodLetter, junkLetter, letter, many } from "../../../support/letters";
import { analysed } from "../made-mail";

const ANNA = "Anna Lindqvist <anna@lindqvist-boats.com>";
const BANK = "Harbour Bank <news@harbourbank.com>";
let user;

function mail(from, { proof = "pass", headers = [], subject = "Hello", ...rest } = {}) {
  const report = `Authentication-Results: mx.home.test; dmarc=${proof} header.from=${/@([^>]+)>?$/.exec(from)[1]}`;
  const text = letter({
    subject,
    from,
    headers: [report, ...headers],
    body: "Heron and otter at dusk.",
    ...rest,
  });
  return analysed(Buffer.from(text));
}
const rated = async (...args) => user.filter.rate(await mail(...args));
const kindsOf = ({ findings }) => findings.map(({ kind }) => kind);
async function teach(label, ...args) {
  const analysis = await mail(...args);
  user.time++;
  user.lessons.revise([junkLessonId(analysis)], (revision) => user.filter.teach(revision, analysis, label));
  return analysis;
}

beforeEach(async () => {
  user = new JunkFilter();
  const texts = [
    ...many(40, (n) => [
      { label: "ham", text: goodLetter(`Notes ${n}`) },
      { label: "spam", text: junkLetter(`Prize ${n}`) },
    ]).flat(),
  ];
  const known = await Promise.all(
    [ANNA, ANNA, BANK, BANK].map((from) => mail(from, { body: "meeting agenda minutes project review" })),
  );
  await user.train([...(await user.read(texts)), ...known.map((analysis) => ({ label: "ham", analysis }))]);
  const recipients = [{ address: "kim@vale.org", name: "Kim Vale" }];
  await user.filter.noteSent([{ messageId: "mine@home.test", time: user.time, recipients }]);
});

describe("the record", () => {
  const junky = { body: "cheap offer, claim a discount" };

  test.each([
    ["known", ANNA, {}],
    ["writtenTo", "kim@vale.org", {}],
    ["reply", "other@elsewhere.org", { headers: ["In-Reply-To: <mine@home.test>"] }],
  ])("makes mail good that reads a little like junk: %s", async (kind, from, options) => {
    expect((await rated("new@elsewhere.org", junky)).verdict).not.toBe("good");
    const assessment = await rated(from, { ...junky, ...options });
    expect(assessment.verdict).toBe("good");
    expect(namedFindings("good", assessment.findings)[0]).toMatchObject({ name: kind, leads: true });
  });

  test("does not speak for a known sender who arrives with less proof than usual", async () => {
    expect(kindsOf(await rated(ANNA, { proof: "none" }))).not.toContain("known");
  });

  test("makes junk of the next unsure message from a sender who was junked, until that is undone", async () => {
    const later = await mail("news@shop.org", { subject: "Other", body: "Willow ferry lantern." });
    const next = () => user.filter.rate(later);
    const pages = () => many(BOOK_PAGES, (page) => user.lessons.senders.pageText(page).replace("[]", ""));
    const before = [pages(), next()];
    expect(before[1].verdict).not.toBe("junk");
    const junked = await teach("junk", "news@shop.org");
    expect(next().verdict).toBe("junk");
    user.lessons.revise([junkLessonId(junked)], (revision) => revision.remove("junk", junked.identity));
    expect([pages(), next()]).toEqual(before);
  });

  test("does not hold a forgery against the sender whom it forged", async () => {
    await teach("junk", ANNA, { proof: "fail", ...junky });
    expect(kindsOf(await rated(ANNA))).toContain("known");
  });

  test("takes neither a list's address nor a free-mail domain for one sender", async () => {
    const onList = { headers: ["List-Post: <mailto:club@lists.org>"] };
    await teach("good", "Ben Ott via Club <club@lists.org>", onList);
    await teach("good", "ben.ott@gmail.com");
    for (const other of [
      await rated("Eve Lund via Club <club@lists.org>", onList),
      await rated("eve@gmail.com"),
    ])
      expect(kindsOf(other).filter((kind) => /known|metOnce/.test(kind))).toEqual([]);
  });

  test("takes back what an earlier version made of an automatic reply and of a form, once they are read again", async () => {
    const byForm = ["Studio <www@studio.org>", { headers: ["Reply-To: bo@lund.se"] }];
    const form = await teach("good", ...byForm);
    const away = { model: "sent", identity: "away@home.test" };
    user.lessons.revise([junkLessonId(form), away], (revision) => {
      const lesson = revision.get("junk", form.identity);
      revision.put({ ...lesson, sender: { address: "www@studio.org", name: "Studio", proof: "passed" } });
      const sent = { recipients: [{ address: "win@prize.org", name: "" }] };
      revision.put({ ...lesson, ...away, weight: 0, sender: undefined, sent });
    });
    const trust = async () =>
      [await rated("win@prize.org"), await rated(...byForm)]
        .flatMap(kindsOf)
        .filter((kind) => /writtenTo|known$/.test(kind));
    expect(await trust()).toEqual(["writtenTo"]);
    await user.filter.noteSent([
      { messageId: away.identity, time: user.time, kind: "automatic", recipients: [] },
    ]);
    await user.filter.noteSenders([form]);
    expect(await trust()).toEqual(["known"]);
  });

  test("follows from the lessons alone, so that a backup carries it", async () => {
    const restored = new JunkFilter(new MemoryLessons(user.lessons.all, user.lessons.scores));
    for (const from of [ANNA, "kim@vale.org"])
      expect(restored.filter.rate(await mail(from))).toEqual(await rated(from));
  });
});

describe("a sign of deceit", () => {
  test.each([
    ["borrowedName", "Parcel Express <info@quietmeadow.com>", {}],
    ["disguisedLetters", "BIueCross <info@bluecross.com>", {}],
    ["disguisedLetters", "info@quietmeadow.com", { subject: "Your ᴘʀɪᴢᴇ" }],
    ["throwAwaySuffix", "info@quietmeadow.bond", {}],
    ["replyToNothing", "info@quietmeadow.com", { subject: "Re: your order" }],
    ["ownDomain", "it@vale.org", { proof: "none", to: "me@vale.org" }],
    ["failedProof", "info@quietmeadow.com", { proof: "fail" }],
  ])("%s counts in mail from %s", async (sign, from, options) => {
    const { findings } = await rated(from, options);
    expect(findings.find(({ kind }) => kind === sign)?.pull).toBeGreaterThan(1);
  });

  test.each([
    "Olle Berg <olle@bergcykel.se>",
    "Maria Santos <msantos@clinic.org>",
    "Maria Santos <sunflower77@gmail.com>",
    "The New York Times <direct@nytimes.com>",
    "LinkedIn <jobs@linkedin.com>",
    "Иван Петров <ivan@pochta.ru>",
    "orders@quietmeadow.com",
  ])("is not found in a first honest message from %s", async (from) => {
    const analysis = await mail(from);
    expect(analysis.facts.signs).toEqual([]);
    const against = user.filter.rate(analysis).findings.filter(({ pull }) => pull > 0);
    expect(against.filter(({ kind }) => !/start|text|headers/.test(kind))).toEqual([]);
  });
});

describe("a warning", () => {
  test.each([
    ["name", "Anna Lindqvist <anna.l@gmail.com>", {}, "anna@lindqvist-boats.com"],
    ["name", '"Lindqvist, Anna" <al@harbour-pay.com>', {}, "anna@lindqvist-boats.com"],
    ["name", "Kim Vale <kim@quietmeadow.com>", {}, "kim@vale.org"],
    ["lookAlike", "info@harb0urbank.com", {}, "harbourbank.com"],
    ["lookAlike", "info@habrourbank.com", {}, "harbourbank.com"],
    ["lookAlike", "info@harbourbank.com.quietmeadow.com", {}, "harbourbank.com"],
    ["authentication", ANNA, { proof: "fail" }, "anna@lindqvist-boats.com"],
  ])("of the kind %s is given for %s", async (kind, from, options, known) => {
    expect((await rated(from, options)).warnings).toMatchObject([{ kind, known }]);
  });

  test.each([
    ["a namesake's first name", "Anna <anna@quietmeadow.com>", {}],
    ["a list", "Anna Lindqvist via Club <club@lists.org>", { headers: ["List-Id: <club.lists.org>"] }],
    [
      "a list that breaks her proof",
      ANNA,
      { proof: "fail; spf=pass smtp.mailfrom=lists.org", headers: ["List-Id: <club.lists.org>"] },
    ],
    ["a sharing service", '"Anna Lindqvist (via Drive)" <shares@drive.example.com>', {}],
    ["her other address in the same firm", "Anna Lindqvist <a.l@mail.lindqvist-boats.com>", {}],
  ])("is not given for %s", async (_, from, options) => {
    expect((await rated(from, options)).warnings).toEqual([]);
  });

  test("ends with the user's word, but not with the mail's having been read and kept", async () => {
    const other = "Anna Lindqvist <anna.l@gmail.com>";
    await user.filter.learnQuietly([{ analysis: await mail(other), fate: "kept" }]);
    expect((await rated(other)).warnings).toHaveLength(1);
    await teach("good", other);
    expect((await rated(other)).warnings).toEqual([]);
  });
});

test("the reasons are what moved the rating towards the verdict, the sender first", () => {
  const findings = Object.entries({
    text: 4,
    start: 3,
    borrowedName: 1.5,
    headers: -1,
    throwAwaySuffix: 0.5,
    failedProof: 0.1,
  }).map(([kind, pull]) => ({ kind, pull }));
  const leading = (verdict) =>
    namedFindings(verdict, findings)
      .filter(({ leads }) => leads)
      .map(({ name }) => name);
  expect(leading("junk")).toEqual(["borrowedName", "textJunk"]);
  expect(leading("unsure")).toEqual(["headersGood", "borrowedName", "textJunk"]);
});
