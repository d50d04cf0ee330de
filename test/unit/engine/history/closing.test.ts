import { expect, test } from "vitest";
import { closedByTag } from "../../../../src/engine/history/closing";
import { isWaiting } from "../../../../src/engine/history/history-row";
import { DAY_MS } from "../../../../src/engine/time";
import { messageIn, rowIn } from "../trails/trail-kit";

const NOW = 10 * DAY_MS;
const TAG = "chaff-unsure";
const closed = (by, days) => ({ closed: { by, time: NOW - days * DAY_MS } });
const tagging = (time) => ({ ownMarks: { awaited: [`tagged ${TAG}`], latest: [], time } });

test.each([
  ["with its tag", true, {}, [TAG], {}],
  ["whose tag is gone", false, {}, [], {}],
  ["that was never tagged", true, { ownTags: [] }, [], {}],
  ["that is being tagged", true, {}, [], tagging(NOW - 1000)],
  ["whose tagging was never reported", false, {}, [], tagging(NOW - DAY_MS)],
  ["that may have lost its tag in a move", true, { place: messageIn("unsure") }, [], {}],
  ["whose tag has come back", true, closed("untagging", 0.1), [TAG], {}],
  ["whose tag has come back days later", false, closed("untagging", 2), [TAG], {}],
  ["that was replied to", false, closed("reply", 0.1), [TAG], {}],
])("unsure mail %s waits: %s", (_, waits, more, tags, trail) => {
  const row = rowIn("inbox", { verdict: "unsure", ownTags: [TAG], ...more });
  expect(isWaiting({ ...row, closed: closedByTag(row, messageIn("inbox", { tags }), trail, NOW) })).toBe(
    waits,
  );
});
