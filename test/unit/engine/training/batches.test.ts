import fc from "fast-check";
import { expect, test } from "vitest";
import { junkLessonId } from "../../../../src/engine/lessons/lesson";
import { exampleOf } from "../../../../src/engine/training/example";
import { JunkFilter } from "../../../evaluate/junk";
import { many, prose, WORDS } from "../../../support/letters";
import { analysed, mail } from "../made-mail";

const hop = (host) => `Received: from in.${host}.test ([192.0.2.7]) by out.${host}.test via lane ${host}`;
const ROUTES = [[], [hop("holding")], [hop("relay")], [hop("holding"), hop("relay"), hop("detour")]];

/** For each side and route, a message of one word, and one with a text. */
const MAIL = {};
for (const label of ["good", "junk"]) {
  const bodies = [WORDS[label][0], prose(WORDS[label], 1)];
  MAIL[label] = await Promise.all(
    ROUTES.map((route) => Promise.all(bodies.map((body) => analysed(mail([...route, "To: me"], body))))),
  );
}

/** Trains on batches of groups of like messages, and returns each example with its lesson. */
async function trained(batches) {
  let time = 0;
  const examples = batches.map((groups) =>
    groups.flatMap(({ label, route, size, count }) =>
      many(count, () => exampleOf({ ...MAIL[label][route][size], identity: `m${++time}` }, label, time)),
    ),
  );
  const { filter, lessons } = new JunkFilter();
  const report = await filter.train(examples);
  const all = examples.flat().map((example) => ({ example, lesson: lessons.get(junkLessonId(example)) }));
  return { report, all };
}

test("training ends well on any mix of sizes and routes, and takes nothing but route marks from a message", async () => {
  const group = fc.record({
    label: fc.constantFrom("good", "junk"),
    route: fc.nat(ROUTES.length - 1),
    size: fc.nat(1),
    count: fc.constantFrom(1, 9, 12, 40, 310),
  });
  const batches = fc.array(fc.array(group, { maxLength: 4 }), { minLength: 1, maxLength: 4 });
  let learned = 0;
  await fc.assert(
    fc.asyncProperty(batches, async (mix) => {
      const { report, all } = await trained(mix);
      expect(report.read).toBe(all.length);
      expect(all.filter(({ lesson }) => !lesson).length).toBeLessThanOrEqual(report.misfiled);
      for (const { example, lesson } of all.filter(({ lesson }) => lesson?.weight > 0)) {
        const route = new Set(example.tokens.subarray(example.route.start, example.route.end));
        const text = (tokens) => tokens.filter((token) => !route.has(token));
        expect(text(lesson.tokens)).toEqual(text(example.tokens));
        learned++;
      }
    }),
    { seed: 1, numRuns: 40 },
  );
  expect(learned).toBeGreaterThan(100);
});

test("a server that all the junk passed is learned in no batch, however little junk the last has", async () => {
  const batch = (count, size) => [
    { label: "good", route: 0, size: 1, count: 40 },
    { label: "junk", route: 1, size, count },
  ];
  const { all } = await trained([batch(100, 1), batch(5, 0)]);
  const { tokens, route } = MAIL.junk[1][0];
  const marks = tokens.subarray(route.start, route.end);
  const learned = all.filter(({ example, lesson }) => example.label === "junk" && lesson?.weight > 0);
  expect(learned.some(({ example }) => example.tokens === tokens)).toBe(true);
  expect(learned.filter(({ lesson }) => marks.some((mark) => lesson.tokens.includes(mark)))).toEqual([]);
});
