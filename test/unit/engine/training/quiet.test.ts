import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { merged } from "../../../../src/engine/data/merge";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { CATEGORY } from "../../../../src/engine/decision/verdict";
import { junkLessonId } from "../../../../src/engine/lessons/lesson";
import { fateOf } from "../../../../src/engine/training/quiet";
import { emptyData } from "../../../../src/formats/imported-data";
import { figuresOf } from "../../../evaluate/figures";
import { JunkFilter } from "../../../evaluate/junk";
import { lifeFigures, live } from "../../../evaluate/life";
import { spamAssassinStream } from "../../../evaluate/streams";
import { liveYears } from "../../../evaluate/years";
import { goodLetter, junkLetter, letter, many, prose } from "../../../support/letters";
import { analysed } from "../made-mail";

test.each([
  ["junk", false, false, undefined, "junked"],
  ["junk", true, false, "unsure", "junked"],
  ["junk", true, false, "junk", null],
  ["junk", false, false, "good", null],
  ["keeping", true, false, "good", "kept"],
  ["keeping", false, false, "good", null],
  ["keeping", true, false, "junk", null],
  ["archive", false, false, "good", "kept"],
  ["archive", true, false, undefined, "kept"],
  ["archive", false, false, undefined, null],
  ["archive", false, false, "unsure", null],
  ["archive", false, true, "unsure", "kept"],
  ["trash", true, true, "good", "kept"],
  ["trash", true, false, "good", null],
  ["trash", false, false, "unsure", "deleted"],
])(
  "mail in %s that is read: %s, answered: %s, with the verdict %s, counts as %s",
  (place, read, wasAnswered, verdict, fate) => {
    expect(fateOf({ place, read, wasAnswered, verdict })).toBe(fate);
  },
);

describe("a label from where mail lies", () => {
  const parcel = (n) =>
    analysed(
      letter({
        subject: `Held ${n}`,
        from: `a${n}@post${n}.test`,
        body: prose("parcel customs fee depot courier barcode postage", n),
      }),
    );
  async function trained() {
    const user = new JunkFilter();
    const sides = many(40, (n) => [
      { label: "ham", text: goodLetter(`Notes ${n}`) },
      { label: "spam", text: junkLetter(`Prize ${n}`) },
    ]);
    await user.train(await user.read(sides.flat()));
    const lessonOn = (analysis) => user.lessons.get(junkLessonId(analysis));
    const revise = (analysis, change) => user.lessons.revise([junkLessonId(analysis)], change);
    return { user, filter: user.filter, lessonOn, revise };
  }

  test("teaches a campaign that the server caught", async () => {
    const { filter } = await trained();
    const [next, ...caught] = await Promise.all(many(11, parcel));
    expect(filter.rate(next).verdict).toBe("good");
    await filter.learnQuietly(caught.map((analysis) => ({ analysis, fate: "junked" })));
    expect(filter.rate(next).verdict).toBe("junk");
  });

  test("waits while its side has had nearly all the labels", async () => {
    const { filter } = await trained();
    const caught = await Promise.all(many(200, parcel));
    expect(await filter.learnQuietly(caught.map((analysis) => ({ analysis, fate: "junked" })))).toBe(81);
  });

  test("gives way to a later move and to an answer, and never overrules one", async () => {
    const { filter, lessonOn, revise } = await trained();
    const analysis = await parcel(1);
    await filter.learnQuietly([{ analysis, fate: "junked" }]);
    await filter.learnQuietly([{ analysis, fate: "kept" }]);
    expect(lessonOn(analysis)).toMatchObject({ category: CATEGORY.good, origin: "training" });
    revise(analysis, (revision) => filter.teach(revision, analysis, "junk"));
    await filter.learnQuietly([{ analysis, fate: "kept" }]);
    expect(lessonOn(analysis)).toMatchObject({ category: CATEGORY.junk, origin: "user" });
  });

  test("is doubted where the mail plainly belongs to the other side", async () => {
    const { filter } = await trained();
    const strays = [
      {
        analysis: await analysed(goodLetter("Junked by the server", { from: "new@elsewhere.test" })),
        fate: "junked",
      },
      { analysis: await analysed(junkLetter("Read and left")), fate: "kept" },
    ];
    expect(await filter.learnQuietly(strays)).toBe(0);
  });

  test("never comes from Chaff's own verdict, even where the history has forgotten it", async () => {
    const { filter, revise } = await trained();
    const analysis = await parcel(1);
    revise(analysis, (revision) => filter.noteVerdict(revision, analysis, "junk"));
    expect(await filter.learnQuietly([{ analysis, fate: "junked" }])).toBe(0);
  });

  test("loses a merge to another profile's correction", async () => {
    const [here, there, analysis] = [await trained(), await trained(), await parcel(1)];
    await here.filter.learnQuietly([{ analysis, fate: "junked" }]);
    there.revise(analysis, (revision) => there.filter.teach(revision, analysis, "good"));
    const [present, incoming] = [here, there].map(({ user }) => ({
      ...emptyData(DEFAULT_SETTINGS),
      lessons: user.lessons.all,
    }));
    for (const { lessons } of [merged(present, incoming), merged(incoming, present)])
      expect(lessons.filter(({ identity }) => identity === analysis.identity)).toMatchObject([
        { category: CATEGORY.good, origin: "user" },
      ]);
  });
});

describe("over months", { timeout: 480_000 }, () => {
  let stream;
  beforeAll(async () => {
    stream = await new JunkFilter().read(spamAssassinStream());
  }, 180_000);

  test("no mix of training size and answers makes the filter stop", async () => {
    const [good, junk] = ["ham", "spam"].map((side) => stream.filter(({ label }) => label === side));
    const habits = fc.array(fc.constantFrom("answers", "keeps", "deletes", "ignores"), {
      minLength: 1,
      maxLength: 5,
    });
    const mix = fc.record({
      goodAtFirst: fc.integer({ min: 100, max: 1400 }),
      junkAtFirst: fc.integer({ min: 100, max: 1000 }),
      goodToEachJunk: fc.constantFrom(3, 10, 5000),
      habits,
      serverJunks: fc.boolean(),
    });
    const keepsEverything = {
      goodAtFirst: 400,
      junkAtFirst: 200,
      goodToEachJunk: 3,
      habits: ["keeps"],
      serverJunks: false,
    };
    const goesOn = async ({ goodAtFirst, junkAtFirst, goodToEachJunk, habits: fates, serverJunks }) => {
      const user = new JunkFilter();
      await user.train([...good.slice(0, goodAtFirst), ...junk.slice(0, junkAtFirst)]);
      const tested = () => figuresOf(user.run([...junk.slice(-100), ...good.slice(-150)], "nothing"));
      const atFirst = tested();
      const life = good.slice(1400, 4000).flatMap((entry, n) => {
        const ofGood = { ...entry, fate: fates[n % fates.length] };
        const ofJunk = n % goodToEachJunk === 0 && junk[1000 + ((n / goodToEachJunk) % 790)];
        const fate = serverJunks && n % 2 ? "server" : ofGood.fate;
        return ofJunk ? [ofGood, { ...ofJunk, fate }] : [ofGood];
      });
      const { lost } = lifeFigures(life, await live(user, life));
      const after = tested();
      expect(lost).toBeLessThanOrEqual(13);
      expect(after.missed).toBeLessThanOrEqual(atFirst.missed + 10);
      expect(after.unsureGood).toBeLessThanOrEqual(atFirst.unsureGood + 3);
    };
    await fc.assert(fc.asyncProperty(mix, goesOn), {
      seed: 22,
      numRuns: 4,
      examples: [[keepsEverything]],
      endOnFailure: true,
    });
  });

  test("three years stay within a small size limit, and pruning brings no decline", async () => {
    const user = new JunkFilter(undefined, [], { ...DEFAULT_SETTINGS, sizeLimitMb: 8 });
    const halfYears = await liveYears(user, stream, 3, 5);
    expect(Math.max(...halfYears.map(({ megabytes }) => megabytes))).toBeLessThanOrEqual(8);
    expect(halfYears.reduce((sum, { lost }) => sum + lost, 0)).toBeLessThanOrEqual(13);
    expect(Math.max(...halfYears.map(({ missed }) => missed))).toBeLessThanOrEqual(20);
  });
});
