import { expect, test } from "vitest";
import { standingDecision } from "../../../../src/pipeline/filtering/standing";

const decided = (verdict, kind = "model") => ({ verdict, rating: 50, reason: { kind }, bucketId: null });
const row = (verdict, more = {}) => ({ ...decided(verdict), taught: null, discarded: false, ...more });

test.each([
  ["tagged mail stays unsure until it is settled", "junk", [row("unsure")], "unsure"],
  ["also where it now looks good", "good", [row("unsure")], "unsure"],
  ["mail that passed does not become unsure without a tag", "unsure", [row("good")], "good"],
  ["nor does junk", "unsure", [row("junk")], "junk"],
  ["mail that passed is called junk once it rates so", "junk", [row("good")], "junk"],
  ["junk that is offered back is not called junk", "junk", [row("junk", { likeRescuedAt: 1 })], "good"],
  ["answered mail waits no longer", "junk", [row("unsure", { taught: "junk" })], "junk"],
  ["mail without a history goes by its rating", "unsure", [], "unsure"],
])("%s", (_, now, rows, verdict) => {
  expect(standingDecision(decided(now), rows).verdict).toBe(verdict);
});
