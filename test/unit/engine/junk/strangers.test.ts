import { beforeAll, describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { decide } from "../../../../src/engine/decision/decide";
import { fitRating } from "../../../../src/engine/junk/calibration";
import { ratingOf } from "../../../../src/engine/junk/log-odds";
import { samplesOf } from "../../../../src/engine/junk/samples";
import { junkLessonId } from "../../../../src/engine/lessons/lesson";
import { Model } from "../../../../src/engine/model/model";
import { isWantedMail } from "../../../../src/engine/senders/unsubscribing";
import { JunkFilter } from "../../../evaluate/junk";
import { goodLetter, junkLetter, letter, many, prose, WORDS } from "../../../support/letters";
import { analysed } from "../made-mail";

const UNKNOWN = "heron otter dusk reed marsh willow minnow ripple";
const BULK = ["List-Unsubscribe: <https://example.org/leave>"];

function mail(from, { proof = "pass", headers = [], subject = "Hello", body = UNKNOWN } = {}) {
  const report = `Authentication-Results: mx.home.test; dmarc=${proof} header.from=${/@([^>]+)>?$/.exec(from)[1]}`;
  return analysed(Buffer.from(letter({ subject, from, body, headers: [report, ...headers] })));
}

async function trainedOn(good, junk, junkHeaders = []) {
  const user = new JunkFilter();
  const texts = [
    ...many(good, (n) => ({ label: "ham", text: goodLetter(`Notes ${n}`) })),
    ...many(junk, (n) => ({ label: "spam", text: junkLetter(`Prize ${n}`, { headers: junkHeaders }) })),
  ];
  await user.train(await user.read(texts));
  return user;
}

function decisionOf({ filter }, analysis) {
  const { knowledge, ready } = filter;
  return decide(analysis, {
    ...{ settings: DEFAULT_SETTINGS, knowledge, ready, rules: [], ownAddresses: new Set() },
    ...{ bucketModels: { own: new Model(), imported: [] }, bucketIds: [] },
    ...{ isListed: () => false, isContact: () => false, userAnswer: () => ({}) },
  });
}

function teach(user, analysis, label) {
  user.time++;
  user.lessons.revise([junkLessonId(analysis)], (revision) => user.filter.teach(revision, analysis, label));
}

const signsIn = ({ findings }) =>
  findings.map(({ kind }) => kind).filter((kind) => !/start|text|headers/.test(kind));

describe("a trained filter", () => {
  let user;
  beforeAll(async () => {
    user = await trainedOn(200, 15);
  });

  test("does not suspect a message of which nothing is known, even where junk is scarce", async () => {
    const analysis = await analysed(
      letter({ subject: "Heron", from: "ada@marsh.test", body: prose(UNKNOWN, 1) }),
    );
    expect(user.filter.rate(analysis).verdict).toBe("good");
  });

  test("counts weak signs as one, and moves nothing by them alone", async () => {
    const body = `${prose(UNKNOWN, 2)} https://quietmeadow.shop/visit`;
    const analysis = await mail("Heron Bakery <hello@quietmeadow.shop>", { body });
    expect(analysis.facts.signs).toEqual(["borrowedName", "throwAwaySuffix", "closedLinks"]);
    expect(signsIn(user.filter.rate(analysis))).toEqual(["closedLinks"]);
    const suspicious = {
      ...user.knowledge,
      calibration: { ...fitRating(samplesOf(user.lessons.scores)), offset: 2 },
    };
    const halfKnown = await mail("Heron Bakery <hello@quietmeadow.shop>", {
      body: `meeting winner agenda ${UNKNOWN} https://quietmeadow.shop/`,
    });
    expect(decisionOf({ filter: { knowledge: suspicious, ready: true } }, halfKnown).verdict).toBe("unsure");
  });

  test.each([
    ["fittingName", "Heron Bakery <hello@heronbakery.com>"],
    ["restrictedSuffix", "Office of Marshes <news@wetlands.gov>"],
    ["organisation", "Barclays <news@barclays.co.uk>"],
  ])("lets %s speak for %s, but only with proof and until the user calls it junk", async (sign, from) => {
    const own = await trainedOn(20, 20);
    expect(own.filter.rate(await mail(from)).findings.find(({ kind }) => kind === sign).pull).toBeLessThan(
      -0.9,
    );
    expect(signsIn(own.filter.rate(await mail(from, { proof: "none" })))).not.toContain(sign);
    teach(own, await mail(from), "junk");
    expect(signsIn(own.filter.rate(await mail(from)))).toEqual(["junked"]);
  });

  test.each(["Heron Bakery <heron@gmail.com>", "Heron Bakery <hello@heron.quietmeadow.com>"])(
    "finds no sign of honesty in %s",
    async (from) => expect(signsIn(user.filter.rate(await mail(from)))).toEqual([]),
  );

  test("never rates a well-known name from elsewhere good, until the user vouches for the sender", async () => {
    const own = await trainedOn(20, 20);
    const posing = () => mail("Barclays <alerts@quietmeadow.example>", { body: prose(WORDS.good, 3) });
    expect(own.filter.rate(await posing())).toMatchObject({
      verdict: "unsure",
      warnings: [{ kind: "organisation", known: "Barclays", actual: "quietmeadow.example" }],
    });
    teach(own, await posing(), "good");
    expect(own.filter.rate(await posing())).toMatchObject({ verdict: "good", warnings: [] });
  });
});

describe("the signs", () => {
  test.each([
    ["Søren Løkke <soeren.loekke@snedker.example>", {}],
    ["Björn Hügel <bhuegel@tischlerei.example>", {}],
    ["Noor Patel <noorpatel@joinery.example>", {}],
    ["Noor Patel <patel_noor@joinery.example>", {}],
    ["白川旅館VIP <desk@shirakawa.example>", {}],
    ["Marsh's Morning Brief <brief@news.marsh.example>", {}],
    ["League of Marsh Walkers <info@lmw.example>", {}],
    ["desk@ferry.example", { subject: "Booking QT0RVX is confirmed" }],
    ["desk@ferry.example", { subject: "ＡＴＭご利用のお知らせ" }],
    ["Kim Vale <kim@vale.example>", { subject: "Invitation: Lunch (me@home.test)" }],
  ])("spare %s %j", async (from, options) => {
    const body = `Regards https://${/@([^>]+)>?$/.exec(from)[1]}/`;
    expect((await mail(from, { ...options, body })).facts.signs).toEqual([]);
  });

  test.each([
    ["PR0MPT Rewards <desk@prompt.example>", {}],
    ["desk@ferry.example", { subject: "Your ＰＲＩＺＥ" }],
  ])("find disguised letters in %s %j", async (from, options) => {
    expect((await mail(from, options)).facts.signs).toContain("disguisedLetters");
  });

  test("take a mailbox that repeats the name for made up only in bulk mail", async () => {
    const user = await trainedOn(20, 20);
    const rated = async (headers) =>
      signsIn(
        user.filter.rate(
          await mail("Prize Hamper <prizehamper@quietmeadow.com>", {
            headers,
            body: "https://quietmeadow.com/",
          }),
        ),
      );
    expect(await rated(BULK)).toContain("madeUpSender");
    expect(await rated([])).toEqual([]);
  });
});

describe("the fit", () => {
  const scores = (count, taught, scoreOf, familiar) =>
    many(count, (n) => ({
      model: "junk",
      identity: `${taught} ${familiar} ${n}`,
      score: scoreOf(n),
      taught,
      assumed: null,
      familiar,
    }));
  const mixed = (...lists) =>
    lists
      .flatMap((list) => list.map((each, n) => [n / list.length, each]))
      .sort(([a], [b]) => a - b)
      .map(([, each]) => each);
  const junk = scores(60, 1, (n) => 1 + (n % 5), false);
  const strangers = scores(60, 0, (n) => -1 - (n % 3), false);
  const fitted = (...lists) => fitRating(samplesOf(mixed(...lists)));

  test("rests on first messages, however much mail familiar senders add", () => {
    const [alone, beside] = [
      fitted(junk, strangers),
      fitted(
        junk,
        strangers,
        scores(900, 0, () => -9, true),
      ),
    ];
    expect(beside.offset).toBeCloseTo(alone.offset, 1);
    expect(beside.slope).toBeCloseTo(alone.slope, 1);
  });

  test("is not flattened by a newsletter's issues among the junk", () => {
    const issues = scores(8, 1, () => -7, true).map((each, n) => ({ ...each, familiar: n > 0 }));
    expect(fitted(junk, strangers, issues).slope).toBeGreaterThan(0.9 * fitted(junk, strangers).slope);
  });

  test("is not flattened by a few labels that contradict their scores", () => {
    const wrong = scores(4, 1, () => -8, false).map((each) => ({
      ...each,
      identity: `wrong ${each.identity}`,
    }));
    expect(fitted(junk, strangers, wrong).slope).toBeGreaterThan(0.8 * fitted(junk, strangers).slope);
  });

  test("does not take junk that was kept by a slip for all the honest strangers", () => {
    const slips = scores(25, 0, (n) => 3 + (n % 3), false);
    const { slope, offset, mayMove } = fitted(
      junk,
      slips,
      scores(1200, 0, (n) => -4 - (n % 5), true),
    );
    expect([mayMove, ratingOf(slope * 5 + offset) >= 90]).toEqual([true, true]);
  });

  test("lets mail be moved only once good mail has stayed clear of the threshold", () => {
    expect(
      fitted(
        junk,
        scores(12, 0, () => -4, false),
      ).mayMove,
    ).toBe(true);
    expect(
      fitted(
        junk,
        scores(12, 0, (n) => (n % 4) - 1, false),
      ).mayMove,
    ).toBe(false);
  });
});

describe("with no junk to learn from", () => {
  let user;
  beforeAll(async () => {
    user = await trainedOn(30, 0);
  });

  test.each([
    ["Barclays <alerts@quietmeadow.example>", {}],
    ["BIueHeron <info@blueheron.com>", {}],
    ["Prize Hamper <win@quietmeadow.bond>", {}],
  ])("plain deceit from %s is unsure, and never junk", async (from, options) => {
    const decision = decisionOf(
      user,
      await mail(from, { ...options, headers: BULK, body: prose(WORDS.junk, 1) }),
    );
    expect(decision).toMatchObject({ verdict: "unsure", rating: null, reason: { kind: "signs" } });
    expect(isWantedMail(decision)).toBe(false);
    expect(user.filter.stage).toBe("warning");
  });

  test.each([
    ["Heron Bakery <hello@heronbakery.com>", false],
    ["Heron Bakery <hello@quietmeadow.com>", false],
    ["Barclays <news@barclays.co.uk>", true],
    ["desk1@office.test", true],
  ])("%s is left alone, and is offered Unsubscribe: %s", async (from, isOffered) => {
    const analysis = await mail(from, { headers: BULK });
    const decision = decisionOf(user, analysis);
    expect([decision.reason.kind, user.filter.rate(analysis).verdict]).toEqual(["notReady", "good"]);
    expect(isWantedMail(decision)).toBe(isOffered);
  });
});

test("a filter that cannot yet tell its good mail from junk only tags", async () => {
  const user = new JunkFilter();
  const alike = (label, n) => ({ label, text: junkLetter(`Prize ${n}`) });
  await user.train(await user.read(many(24, (n) => alike(n % 2 ? "ham" : "spam", n))));
  expect(user.filter.stage).toBe("tagging");
  const blatant = await mail("BarcIays <alerts@quietmeadow.bond>", {
    proof: "fail",
    body: prose(WORDS.junk, 1),
  });
  expect(user.filter.rate(blatant)).toMatchObject({ rating: 89, verdict: "unsure" });
});

test("mail that has lost its headers shows no sign", async () => {
  expect((await analysed("Subject: Re: lunch\n\nYes.")).facts.signs).toEqual([]);
});

test("a filter that has seen no good newsletter moves none for how it reads, until it has", async () => {
  const user = await trainedOn(50, 50, BULK);
  const offer = (from, headers = BULK) => mail(from, { headers, body: prose(WORDS.junk, 1) });
  const verdictOn = async (...args) => user.filter.rate(await offer(...args)).verdict;
  expect(await verdictOn("offers@heronseeds.com")).toBe("unsure");
  expect(await verdictOn("offers@heronseeds.com", [])).toBe("junk");
  expect(await verdictOn("Barclays <offers@heronseeds.com>")).toBe("junk");
  for (const from of ["news@club.org", "news@library.org"])
    teach(user, await mail(from, { headers: BULK, body: prose(WORDS.good, from.length) }), "good");
  expect(await verdictOn("offers@heronseeds.com")).toBe("junk");
});
