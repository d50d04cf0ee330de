import { describe, expect, test } from "vitest";
import { firstMatchingRule } from "../../../src/engine/decision/rules";
import { spellingsOf } from "../../../src/engine/mail/domain-spellings";
import { listMatches, patternsOf } from "../../../src/engine/senders/sender-lists";
import { analysed, mail } from "../engine/made-mail";
import { NOW, openStore } from "./store-kit";

const [UNICODE, ASCII] = ["müller.example", "xn--mller-kva.example"];
const entry = (pattern, origin = "import") => ({ list: "deny", pattern, origin, time: NOW });
const factsFrom = async (domain) => (await analysed(mail([`From: Eva <eva@${domain}>`]))).facts;

describe.each([
  [UNICODE, ASCII],
  [ASCII, UNICODE],
  [UNICODE.normalize("NFD"), ASCII],
])("stored as %s and met as %s", (stored, met) => {
  test.each(["eva@", "@"])("an entry for %s matches", async (start) => {
    const { lists } = await openStore();
    await lists.add([entry(start + stored)]);
    const facts = await factsFrom(met);
    expect(listMatches(facts, await lists.lookUp(patternsOf(facts)), new Set())).toHaveLength(1);
  });

  test("an entry is there once, and is removed", async () => {
    const { lists } = await openStore();
    expect(await lists.add([entry(`@${stored}`)])).toMatchObject([{ before: null }]);
    expect(await lists.add([entry(`@${met}`, "manual")])).toMatchObject([{ before: { origin: "import" } }]);
    expect(await lists.all()).toHaveLength(1);
    expect((await lists.page("deny", stored.normalize(), 0, 10)).total).toBe(1);
    await lists.edit([{ list: "deny", pattern: `@${stored}`, entry: null }]);
    expect(await lists.all()).toEqual([]);
  });

  test("a rule matches", async () => {
    const rule = { field: "from", contains: `@${stored}`, target: "junk" };
    expect(firstMatchingRule([rule], await factsFrom(met))).toBe(rule);
  });
});

test.each(["a@xn--example-.com", "a@xn--9.com", "xn--mller-kva@example.com"])(
  "%s has no other spelling",
  (address) => {
    expect(spellingsOf(address)).toEqual([address]);
  },
);
