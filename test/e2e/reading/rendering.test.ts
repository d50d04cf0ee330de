// The judge of what Chaff reads is what Thunderbird displays.
import { afterAll, beforeAll, expect, test } from "vitest";
import { Thunderbird } from "../../support/thunderbird";
import { htmlMail, textsOf } from "../../unit/engine/made-mail";
import { HIDDEN, SEEN } from "../../unit/engine/mail/html-examples";
import { MULTIPARTS } from "../../unit/engine/mail/multipart-examples";
import { generatedPages } from "./generated-html";
import { renderedWords } from "./rendered-words";

const SEED = Number(process.env.SEED ?? 1);
const PAGES = Number(process.env.PAGES ?? 150);
/** Between these two a word is too faint to call either seen or unseen. */
const [UNSEEN, PLAINLY_SEEN] = [3, 30];

let thunderbird;
beforeAll(async () => {
  thunderbird = await Thunderbird.start();
});
afterAll(() => thunderbird?.stop());

/** Thunderbird 140 drops animations, and shows nothing of such related parts. Chaff reads as later versions show. */
const UNSEEN_ON_OLDEST = /@keyframes|named as the start/;

async function expectOnlySeenWords(all: [name: string, raw: Buffer][]) {
  const onOldest = await thunderbird.run(() => isOldest);
  const examples = all.filter(([name]) => !(onOldest && UNSEEN_ON_OLDEST.test(name)));
  const pages = await renderedWords(
    thunderbird,
    examples.map(([, raw]) => raw),
    /\b(?:un)?seen\b/,
  );
  const wrong = examples.filter((_, i) => !(pages[i].seen > PLAINLY_SEEN) || pages[i].unseen > UNSEEN);
  expect(wrong.map(([name]) => name)).toEqual([]);
}

test("Thunderbird shows and hides what the examples of HTML say", () =>
  expectOnlySeenWords([...SEEN, ...HIDDEN].map((html) => [html, htmlMail(html)])));

test("Thunderbird shows the parts that the examples of multiparts say", () =>
  expectOnlySeenWords(Object.entries(MULTIPARTS)));

test(
  "in generated HTML, Chaff reads every word that Thunderbird draws, and hardly any other",
  async () => {
    const sources = generatedPages(SEED, PAGES);
    const pages = await renderedWords(thunderbird, sources.map(htmlMail), /word\d+/);
    const words = [];
    for (const [i, html] of sources.entries()) {
      const read = new Set(await textsOf(htmlMail(html), "word"));
      for (const word of html.match(/word\d+/g))
        words.push({ html, word, read: read.has(word), drawn: pages[i][word] ?? 0 });
    }
    const seen = words.filter(({ drawn }) => drawn > PLAINLY_SEEN);
    const unseen = words.filter(({ drawn }) => drawn <= UNSEEN);
    const [lost, extra] = [seen.filter(({ read }) => !read), unseen.filter(({ read }) => read)];
    console.log(
      `${lost.length} of ${seen.length} seen words lost, ${extra.length} of ${unseen.length} unseen words read`,
    );
    expect(Math.min(seen.length, unseen.length)).toBeGreaterThan(words.length / 5);
    expect(lost.slice(0, 3)).toEqual([]);
    // Where Chaff cannot tell, a word counts as seen.
    expect(extra.length, JSON.stringify(extra[0])).toBeLessThan(unseen.length / 100);
  },
  240_000 + PAGES * 1000,
);
