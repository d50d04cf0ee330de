// Mail that the server has junked.
import { expect, test } from "vitest";
import { FakeChaff } from "../../../support/fake/chaff";
import { daysAgo, goodLetter, junkLetter, letter, many, prose } from "../../../support/letters";

const chaff = FakeChaff.forEachTest();
const IN_JUNK = { folder: "Junk" };
const listed = async () => (await chaff.queued("maybe-not-junk")).map(({ subject }) => subject).sort();
const checked = (result) => ({
  from: "friend@good.test",
  headers: [
    `Authentication-Results: mx.home.test; dmarc=${result} header.from=good.test`,
    "Received: from out.test (out.test [192.0.2.7]) by mx.home.test with ESMTPS",
  ],
});

test("with the option on, only an allowed sender's authenticated, unread mail comes back by itself", async () => {
  const account = await chaff.account();
  await chaff.call("addToList", { list: "allow", input: "friend@good.test" });
  await account.receive([junkLetter("Before the option", checked("pass"))], IN_JUNK);
  await chaff.call("changeSettings", { rescueAllowed: true });
  await account.receive([junkLetter("Read elsewhere", checked("pass"))], { ...IN_JUNK, read: true });
  await account.receive(
    [
      junkLetter("Vouched for", checked("pass")),
      junkLetter("Unchecked", { from: "friend@good.test" }),
      junkLetter("Forged", checked("fail")),
      goodLetter("Stranger"),
    ],
    IN_JUNK,
  );
  expect(await listed()).toEqual(["Before the option", "Read elsewhere", "Stranger", "Unchecked"]);
  expect(account.subjects()).toEqual(["Vouched for"]);
  expect(await chaff.entry("Vouched for")).toMatchObject({ verdict: "good", deeds: ["moved"], taught: null });
  expect(chaff.taught).toEqual({ good: 30, junk: 30 });
});

test("of a large junk folder only the recent mail is looked at", async () => {
  await chaff.call("changeSettings", { learnQuietly: false });
  const account = await chaff.account();
  const old = many(700, (n) => goodLetter(`Old ${n}`, { date: daysAgo(60) }));
  await account.receive([...old, goodLetter("Last week", { date: daysAgo(5) })], { ...IN_JUNK, read: true });
  expect(await listed()).toEqual(["Last week"]);
  await account.receive([goodLetter("Wrong clock", { date: daysAgo(90) })], IN_JUNK);
  expect(await listed()).toEqual(["Last week", "Wrong clock"]);
});

test("a campaign that only the server has junked is afterwards caught in the inbox", async () => {
  const account = await chaff.account();
  const body = (n) =>
    prose("parcel customs fee depot courier redelivery barcode surcharge warehouse postage", n);
  const campaign = (subject, n, date) =>
    letter({ subject, date, from: `alerts${n}@mailer${n}.test`, body: body(n) });
  // Until then, mail of two days ago is the account's old mail.
  await account.filtered([goodLetter("First")]);
  const date = daysAgo(2);
  const [before, own] = await account.filtered([campaign("Fee due", 1), junkLetter("Chaff's own", { date })]);
  expect([before.verdict, own.verdict]).toEqual(["good", "junk"]);

  await chaff.call("addToList", { list: "deny", input: "pest@deals.test" });
  const blocked = junkLetter("Blocked elsewhere", { from: "pest@deals.test", date });
  const leftAlone = many(12, (n) => campaign(`Held ${n}`, 10 + n, date));
  account.deliver([...leftAlone, blocked, campaign("Held today", 30)], IN_JUNK);
  account.deliver([goodLetter("Archived unseen", { date })], { folder: "Archives" });
  account.deliver([goodLetter("Kept", { date })], { folder: "Archives", read: true });
  await account.fetch("Archives", "Junk");
  expect(chaff.taught).toEqual({ good: 31, junk: 42 });
  const [after, good] = await account.filtered([campaign("Last notice", 40), goodLetter("Agenda")]);
  expect([after.verdict, good.verdict]).toEqual(["junk", "good"]);

  account.onPhone("Junk", ["Held 3"], { to: "INBOX" });
  await account.fetch("Junk", "INBOX");
  expect(chaff.taught).toEqual({ good: 32, junk: 41 });
});
