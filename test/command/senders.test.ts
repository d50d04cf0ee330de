// Mail that misleads about who sent it.
import { expect, test } from "vitest";
import { mbox } from "../support/command";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { prose, WORDS } from "../support/letters";
import { good, JUNK_MBOX, json, junk, newPath, ok, trained } from "./support/chaff";

function user(database = trained()) {
  const use = (args, input?) => ok(["-d", database, ...args], input);
  return { use, judge: (args, input) => json(["-d", database, ...args], input) };
}

const LIST = ["Return-Path: <choir-bounces@lists.test>", "List-Id: <choir.lists.test>"];
test.each([
  ["names its members", (name) => ({ from: `${name} via choir <choir@lists.test>`, headers: LIST })],
  [
    "takes posts at its own address",
    (name) => ({
      from: `${name} <choir@lists.test>`,
      headers: [...LIST, "List-Post: <mailto:choir@lists.test>"],
    }),
  ],
  ["keeps its members' addresses", (name) => ({ from: `${name}@${name}.test`, headers: LIST })],
])("one rescue does not allow everybody on a list that %s", (_, postOf) => {
  const { use, judge } = user();
  use(["-aM"], good("Rehearsal", postOf("ann")));
  expect(judge(["-a"], junk("Prize", postOf("desk"))).reason.kind).toBe("model");
});

const forwarded = (from) => ({ from, headers: ["Return-Path: <me@former-job.test>"] });

test("a rescue of forwarded mail allows its sender, and not the forwarder", () => {
  const { use, judge } = user();
  use(["-aM"], good("Notes", forwarded("lee@marsh.test")));
  expect(judge(["-a"], junk("Prize", forwarded("desk@deals.test"))).reason.kind).toBe("model");
  expect(use(["-e", "lee@marsh.test"])).toBe("YES\n");
});

test("denying forwarded junk does not deny a friend whose mail takes the same way", () => {
  const { use, judge } = user();
  use(["-e", "lee@marsh.test", "-M"]);
  use(["-ymm"], junk("Prize", forwarded("desk@deals.test")));
  const verdictOn = (from) => judge(["-ay"], good("Notes", forwarded(from))).verdict;
  expect([verdictOn("lee@marsh.test"), verdictOn("desk@deals.test")]).toEqual(["good", "junk"]);
});

test("a display name is no address, unless it is all that an encoded From holds", () => {
  const { use, judge } = user();
  use(["-e", "chief@works.test", "-M"]);
  const encoded = (text) => `=?utf-8?b?${btoa(text)}?=`;
  const reasonFor = (from) => judge(["-a"], junk("Prize", { from })).reason.kind;
  expect(
    [
      '"chief@works.test" <>',
      "chief@works.test <>",
      `${encoded("chief@works.test")} <>`,
      '"chief@works.test" <desk@deals.test>',
      encoded("The Chief <chief@works.test>"),
    ].map(reasonFor),
  ).toEqual(["model", "model", "model", "model", "list"]);
});

const bounceOf = (original, host) => `Return-Path: <>
From: Mail Delivery System <MAILER-DAEMON@${host}>
To: me@home.test
Subject: Undelivered Mail Returned to Sender
Content-Type: multipart/report; report-type=delivery-status; boundary=part

--part

The mail system at ${host} is sorry that your message could not be delivered to one or more recipients.

--part
Content-Type: message/delivery-status

Final-Recipient: rfc822; nobody@${host}
Action: failed
Status: 5.1.1

--part
Content-Type: message/rfc822

${original}
--part--
`;

test("a bounce of forged junk, taught as junk, does not condemn a bounce of the user's own mail", () => {
  const { use, judge } = user(newPath());
  const mail = corpus(0, 400);
  use([
    "-T",
    ...[junkOf(mail), goodOf(mail)].map((side) => newPath(mbox(side.map((raw) => raw.toString("latin1"))))),
  ]);
  const own = bounceOf(good("Minutes", { from: "me@home.test", to: "lea@marsh.test" }), "mx.home.test");
  const before = judge([], own).rating;
  use(["-m"], bounceOf(junk("Prize", { from: "me@home.test" }), "mx.far.test"));
  const { verdict, rating } = judge([], own);
  expect([verdict === "junk", rating - before < 10]).toEqual([false, true]);
});

test("a correspondent's name from another address gets a warning, and a planted one is taken out", () => {
  const { use, judge } = user(newPath());
  const known = good("Notes", { from: "Lee Marsh <lee@marsh.test>" });
  use(["-T", JUNK_MBOX, newPath(mbox([known, ...Array.from({ length: 20 }, () => good())]))]);
  const posing = good("Favour", { from: "Lee Marsh <lee@elsewhere.test>", body: prose(WORDS.good, 1) });
  expect(judge([], posing).warnings).toEqual([
    { kind: "name", known: "lee@marsh.test", actual: "lee@elsewhere.test" },
  ]);
  expect(use([], posing)).toContain(
    "\nX-Chaff-Warning: name; known=lee@marsh.test; actual=lee@elsewhere.test\n",
  );
  expect(use(["-n"], posing)).toBe(posing);

  expect(judge([], known).warnings).toEqual([]);
  expect(use([], `X-Chaff-Warning: name; known=a@b.test\n${known}`)).not.toContain("X-Chaff-Warning");
});
