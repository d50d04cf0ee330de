import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { changeSettings, DEFAULT_SETTINGS, readSettings } from "../../../../src/engine/data/settings";
import { decide } from "../../../../src/engine/decision/decide";
import { Model } from "../../../../src/engine/model/model";
import { toPattern } from "../../../../src/engine/senders/list-entry";
import { GTUBE, letter } from "../../../support/letters";

const FORGED = ["Authentication-Results: mx.home.test; dmarc=fail"];

async function decisionOn(message, { allow = [], deny = [], settings = {}, ...context } = {}) {
  const analysis = await analyse(letter({ subject: "Hello", from: "ann@a.test", ...message }), {
    ignoredWords: [],
  });
  return decide(analysis, {
    settings: { ...DEFAULT_SETTINGS, ...settings },
    knowledge: { own: new Model(), sources: [] },
    ready: true,
    rules: [],
    bucketModels: { own: new Model(), imported: [] },
    bucketIds: [],
    ownAddresses: new Set(["me@home.test"]),
    isListed: (list, pattern) => ({ allow, deny })[list].includes(pattern),
    isContact: () => false,
    userAnswer: () => ({}),
    ...context,
  });
}

test.each([
  [{ deny: ["ann@a.test"], allow: ["ann@a.test", "@a.test"] }, "junk", "ann@a.test"],
  [{ deny: ["@a.test"], allow: ["ann@a.test"] }, "good", "ann@a.test"],
  [{ deny: ["@a.test"], allow: ["@a.test"] }, "junk", "@a.test"],
  [{ allow: ["@a.test"] }, "good", "@a.test"],
])("the lists %j say %s by %s", async (lists, verdict, pattern) => {
  expect(await decisionOn({ from: "Ann <ANN@A.test>" }, lists)).toMatchObject({
    verdict,
    reason: { kind: "list", pattern },
  });
});

test.each([
  [{ deny: ["@*.a.test"] }, "junk", "@*.a.test"],
  [{ deny: ["@*.mail.a.test"] }, "junk", "@*.mail.a.test"],
  [{ deny: ["@*.test"] }, "junk", "@*.test"],
  [{ deny: ["@*.test"], allow: ["@*.a.test"] }, "good", "@*.a.test"],
  [{ deny: ["@*.mail.a.test"], allow: ["@*.a.test"] }, "junk", "@*.mail.a.test"],
  [{ deny: ["@*.a.test"], allow: ["@*.a.test"] }, "junk", "@*.a.test"],
  [{ deny: ["@*.mail.a.test"], allow: ["@mail.a.test"] }, "good", "@mail.a.test"],
  [{ deny: ["name:prize desk"] }, "junk", "name:prize desk"],
  [{ deny: ["name:prize desk"], allow: ["@*.a.test"] }, "good", "@*.a.test"],
  [{ deny: ["name:prize", "@*.l.a.test", "@*.b.mail.a.test"] }, undefined, undefined],
  [{ allow: ["name:prize desk", "@*.test"] }, undefined, undefined],
])("the wider entries %j say %s by %s", async (lists, verdict, pattern) => {
  const name = Buffer.from("PRІZE \u200b Ｄｅｓｋ").toString("base64");
  const decision = await decisionOn({ from: `=?utf-8?B?${name}?= <ann@mail.a.test>` }, lists);
  expect(decision).toMatchObject(verdict ? { verdict, reason: { pattern } } : { reason: { kind: "model" } });
});

test.each([
  ["a DMARC failure, under a wildcard", { headers: FORGED }, { allow: ["@*.a.test"] }],
  ["a DMARC failure", { headers: FORGED }, { allow: ["ann@a.test"] }],
  ["a DMARC failure, for a contact", { headers: FORGED }, { isContact: () => true }],
  ["a second address in From", { from: "Ann <ann@a.test> <x@bad.test>" }, { allow: ["ann@a.test"] }],
  ["the address in a display name", { from: '"ann@a.test" <x@bad.test>' }, { allow: ["ann@a.test"] }],
  ["a subdomain", { from: "x@sub.a.test" }, { allow: ["@a.test"] }],
  ["posing as the user, whose domain is allowed", { from: "me@home.test" }, { allow: ["@home.test"] }],
  ["posing as the user, who is a contact", { from: "me@home.test" }, { isContact: () => true }],
])("the model decides despite %s", async (_, message, context) => {
  expect((await decisionOn(message, context)).reason.kind).toBe("model");
});

test.each([
  ["pass", { kind: "list", list: "allow", pattern: "@a.test" }],
  ["fail", { kind: "model", forgedAllow: "@a.test" }],
])("an entry that only Return-Path matches follows spf=%s", async (spf, reason) => {
  const headers = ["Return-Path: <ann@a.test>", `Authentication-Results: mx.test; spf=${spf}; dmarc=pass`];
  expect((await decisionOn({ from: "x@b.test", headers }, { allow: ["@a.test"] })).reason).toEqual(reason);
});

test("a forged allowed address still meets its denied domain", async () => {
  const lists = { allow: ["ann@a.test"], deny: ["@a.test"] };
  expect(await decisionOn({ headers: FORGED }, lists)).toMatchObject({
    verdict: "junk",
    reason: { pattern: "@a.test" },
  });
});

test("the user's word on a message beats GTUBE and the deny-list", async () => {
  const context = { deny: ["@a.test"], userAnswer: () => ({ label: "good" }) };
  expect(await decisionOn({ body: GTUBE }, context)).toMatchObject({
    verdict: "good",
    reason: { kind: "taught" },
  });
});

test("the lists come before the rules, but a rule still files allowed mail", async () => {
  const rule = (target) => [{ field: "subject", contains: "HELLO", target }];
  expect(await decisionOn({}, { allow: ["@a.test"], rules: rule("junk") })).toMatchObject({
    verdict: "good",
    bucketId: null,
  });
  expect(await decisionOn({}, { allow: ["@a.test"], rules: rule(3) })).toMatchObject({
    verdict: "good",
    bucketId: 3,
  });
  expect(await decisionOn({}, { deny: ["@a.test"], rules: rule(3) })).toMatchObject({
    verdict: "junk",
    bucketId: null,
  });
});

test("a message with too few tokens, or a model that is not ready, gives no rating", async () => {
  expect(await decisionOn({}, { settings: { minimumTokens: 1000 } })).toMatchObject({
    rating: null,
    reason: { kind: "tooShort" },
  });
  expect(await decisionOn({}, { ready: false })).toMatchObject({
    rating: null,
    reason: { kind: "notReady" },
  });
});

test("a list pattern is an address or an @domain, in lower case", () => {
  expect([" Ann@A.test ", "@Bücher.test", "a.test", "ann@", "a b@c.test"].map(toPattern)).toEqual([
    ...["ann@a.test", "@bücher.test"],
    ...[null, null, null],
  ]);
});

test("one bad stored setting costs only itself, and a bad change is refused by name", () => {
  expect(readSettings({ junkThreshold: "high", paused: true })).toEqual({
    ...DEFAULT_SETTINGS,
    paused: true,
  });
  expect(() => changeSettings(DEFAULT_SETTINGS, { unsureThreshold: 95 })).toThrow(
    "invalidSetting: unsureThreshold",
  );
  expect(() => changeSettings(DEFAULT_SETTINGS, { colour: "red" })).toThrow("invalidSetting: colour");
});
