import { expect, test } from "vitest";
import { isBlocked, orderFor } from "../../../../src/engine/decision/orders";
import { letter } from "../../../support/letters";
import { analysed } from "../made-mail";

const junkRule = { field: "subject", contains: "issue", target: "junk" };

test.each([
  ["a denied sender", { deny: "news@gazette.test" }, true],
  ["a junk rule", { rules: [junkRule] }, true],
  ["a rule for a bucket", { rules: [{ ...junkRule, target: 1 }] }, false],
  ["a junk rule that the allow-list overrides", { rules: [junkRule], allow: "@gazette.test" }, false],
  ["a trap address, which is there to teach", { deny: "@gazette.test", traps: ["me@home.test"] }, false],
  ["no order", {}, false],
])("mail under %s counts as blocked: %j, %s", async (_, { rules = [], traps = [], ...lists }, expected) => {
  const { facts } = await analysed(letter({ subject: "Issue 4", from: "news@gazette.test" }));
  const isListed = (list, pattern) => lists[list] === pattern;
  const orders = { settings: { trapAddresses: traps }, rules, ownAddresses: new Set(), isListed };
  expect(isBlocked(facts, orders)).toBe(expected);
});

test("an account's own address is no trap, whatever the settings say", async () => {
  const { facts } = await analysed(letter({ subject: "Hello", to: "me@home.test" }));
  const orders = { settings: { trapAddresses: ["me@home.test"] }, rules: [], isListed: () => false };
  expect(orderFor(facts, { ...orders, ownAddresses: new Set() })?.[0]).toBe("junk");
  expect(orderFor(facts, { ...orders, ownAddresses: new Set(["me@home.test"]) })).toBeNull();
});
