import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { addressToUnallow, blockChoicesFor, covers } from "../../../../src/engine/senders/block-choices";
import { isWantedMail, unsubscribeWayOf } from "../../../../src/engine/senders/unsubscribing";
import { letter } from "../../../support/letters";
import { analysed, mail } from "../made-mail";

const FORGED = ["Authentication-Results: mx.home.test; dmarc=fail"];
const factsOf = async (from, headers = []) =>
  (await analyse(letter({ subject: "Hi", from, headers }), { ignoredWords: [] })).facts;

test.each([
  ["a@shop.com", [], ["a@shop.com", "@*.shop.com"]],
  ["Desk <a@m.win.bond>", [], ["a@m.win.bond", "@m.win.bond", "@*.win.bond", "@*.bond", "name:desk"]],
  ["a@shop.co.uk", [], ["a@shop.co.uk", "@*.shop.co.uk"]],
  ["a@gmail.com", [], ["a@gmail.com", "@*.gmail.com (shared)"]],
  [
    "Ann via Club <list@club.org>",
    [],
    ["list@club.org (shared)", "@*.club.org (shared)", "name:ann via club"],
  ],
  ["boss@home.test", [], ["boss@home.test", "@*.home.test (shared)"]],
  ["Shop <a@shop.com>", ["a@shop.com"], ["a@shop.com", "@*.shop.com", "name:shop"]],
  ["Shop <a@shop.com>", ["@shop.com"], ["a@shop.com"]],
  ["Nobody", [], []],
])("mail from %s, with %j allowed, can be blocked by %j", async (from, allowed, patterns) => {
  const isListed = (list, pattern) => list === "allow" && allowed.includes(pattern);
  const choices = blockChoicesFor(await factsOf(from), isListed, new Set(["me@home.test"]));
  expect(choices.map(({ pattern, caution }) => (caution ? `${pattern} (${caution})` : pattern))).toEqual(
    patterns,
  );
});

test("blocking a forger leaves the real sender allowed", async () => {
  const facts = await factsOf("Ann <ann@a.com>", FORGED);
  expect(addressToUnallow(facts)).toBeNull();
  expect(blockChoicesFor(facts, () => false, new Set()).map(({ caution }) => caution)).toEqual([
    "forged",
    "forged",
    null,
  ]);
});

test("an entry covers a sender in either spelling of the domain", () => {
  const sender = { address: "a@shop.xn--bcher-kva.example", name: "ＳＨＯＰ" };
  const patterns = ["@*.bücher.example", "name:shop", "@bücher.example", "@*.cher.example", "name:sho"];
  expect(patterns.map((pattern) => covers(pattern, sender))).toEqual([true, true, false, false, false]);
});

test.each([
  [
    "<mailto:a@x.test>, <https://x.test/u?\r\n a=1>",
    { kind: "page", url: "https://x.test/u?a=1", host: "x.test" },
  ],
  ["<https://bücher.test/>", { host: "xn--bcher-kva.test" }],
  [
    "<http://x.test/>, <MAILTO:a+1@x.test>",
    { kind: "mail", to: "a+1@x.test", subject: "unsubscribe", body: "" },
  ],
  [
    "<mailto:a@x.test?Subject=a+b%0ABcc:c&body=bye&cc=d@x.test>",
    { to: "a@x.test", subject: "a+b Bcc:c", body: "bye" },
  ],
  ["<http://x.test/u>", { kind: "page" }],
])("List-Unsubscribe: %j leads to %j", (header, way) => {
  expect(unsubscribeWayOf(header)).toMatchObject(way);
});

const wayIn = async (header) =>
  unsubscribeWayOf((await analysed(mail([`List-Unsubscribe: ${header}`]))).facts.unsubscribe);

test.each([
  "=?us-ascii?Q?=3Chttps=3A=2F=2Fx=2Etest=2Fout=3Fid?=\n =?us-ascii?Q?=3Da=5F1=3E?=",
  `=?UTF-8?B?${btoa("<mailto:a@x.test>, <https://x.te")}?=\n\t=?UTF-8?B?${btoa("st/out?id=a_1>")}?=`,
  "<mailto:a@x.test>, =?iso-8859-1?q?<https://x.test/out=3Fid=3Da=5F1>?=",
])("List-Unsubscribe in encoded words leads to its page: %j", async (header) => {
  expect(await wayIn(header)).toMatchObject({ url: "https://x.test/out?id=a_1" });
});

test("a long token in List-Unsubscribe is sent whole, or not at all", async () => {
  const token = `${"t9".repeat(700)}z`;
  expect(await wayIn(`<mailto:a@x.test?subject=${token}&body=${token}>`)).toMatchObject({
    subject: token,
    body: token,
  });
  expect(await wayIn(`<mailto:a@x.test?subject=${token.repeat(9)}>`)).toBeNull();
});

test.each([
  "",
  "https://x.test/",
  "<javascript:alert(1)>",
  "<file:///etc/passwd>",
  "<https://bank.test@x.test/>",
  "<mailto:a@x.test,b@x.test>",
  "<mailto:>",
  "<https://>",
])("List-Unsubscribe: %j leads nowhere", (header) => expect(unsubscribeWayOf(header)).toBeNull());

test("only good mail without a warning is wanted", () => {
  const reason = { kind: "model" };
  const decisions = [
    { verdict: "good" },
    { verdict: "good", warnings: [{}] },
    { verdict: "unsure" },
    { verdict: "junk" },
  ];
  expect(decisions.map((each) => isWantedMail({ reason, ...each }))).toEqual([true, false, false, false]);
});
