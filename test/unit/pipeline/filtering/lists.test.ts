import { expect, test } from "vitest";
import { FakeChaff } from "../../../support/fake/chaff";
import { goodLetter, junkLetter } from "../../../support/letters";
import { training } from "../../../support/training";

const chaff = FakeChaff.forEachTest();
const DMARC_FAILED = "Authentication-Results: mx.home.test; dmarc=fail header.from=good.test";
const reasons = async (account, messages) =>
  (await account.filtered(messages)).map(({ verdict, reason }) => [verdict, reason]);

test("the lists decide in their order, and forgery does not get through", async () => {
  const account = await chaff.account();
  await chaff.call("addToList", { list: "allow", input: "Boss@Good.test\nfriend@bad.test\n@club.test" });
  await chaff.call("addToList", { list: "deny", input: "@bad.test\npest@club.test" });
  const listed = (list, pattern) => [list === "allow" ? "good" : "junk", { kind: "list", list, pattern }];
  expect(
    await reasons(account, [
      junkLetter("Allowed", { from: "The Boss <BOSS@good.test>" }),
      junkLetter("Address before domain", { from: "friend@bad.test" }),
      goodLetter("Denied in an allowed domain", { from: "pest@club.test" }),
      goodLetter("Denied by Return-Path", { headers: ["Return-Path: <bounce@bad.test>"] }),
      junkLetter("Forged", { from: "boss@good.test", headers: [DMARC_FAILED] }),
      junkLetter("Two senders", { from: "Boss <boss@good.test> <x@worse.test>" }),
      junkLetter("In the name", { from: '"boss@good.test" <x@worse.test>' }),
    ]),
  ).toEqual([
    listed("allow", "boss@good.test"),
    listed("allow", "friend@bad.test"),
    listed("deny", "pest@club.test"),
    listed("deny", "@bad.test"),
    ["junk", { kind: "model", forgedAllow: "boss@good.test" }],
    ["junk", { kind: "model" }],
    ["junk", { kind: "model" }],
  ]);
  expect(account.subjects()).toEqual(["Address before domain", "Allowed"]);
});

test("forged mail does not ride on an allow entry, and the real friend passes", async () => {
  const account = await chaff.account();
  await chaff.call("addToList", { list: "allow", input: "friend@good.test" });
  const posing = (subject, reports, from = "friend@good.test") =>
    junkLetter(subject, {
      from,
      headers: [
        "Return-Path: <friend@good.test>",
        ...reports.map((report) => `Authentication-Results: ${report}`),
        "Received: from out.test (out.test [192.0.2.7]) by mx.home.test with ESMTPS",
      ],
    });
  const ours = (...reports) => reports.map((report) => `mx.home.test; ${report}`);
  const forged = [
    posing("Microsoft", [
      "spf=none smtp.mailfrom=good.test; dmarc=none action=none;compauth=fail reason=001",
    ]),
    posing("Third header", ours("spf=none", "dkim=none", "DMARC = fail header.from=good.test")),
    posing("Envelope", ours("spf=fail smtp.mailfrom=good.test; dmarc=pass header.from=w.test"), "x@w.test"),
    posing("Planted", ours("spf=fail; dkim=none", "dmarc=pass header.from=good.test")),
  ];
  const real = [
    posing("Real", ours("spf=pass smtp.mailfrom=good.test; dmarc=pass header.from=good.test")),
    posing("Forwarded", ours("spf=fail", "dkim=pass header.d=good.test", "dmarc=pass header.from=good.test")),
  ];
  expect(await reasons(account, [...forged, ...real])).toEqual([
    ...forged.map(() => ["junk", { kind: "model", forgedAllow: "friend@good.test" }]),
    ...real.map(() => ["good", { kind: "list", list: "allow", pattern: "friend@good.test" }]),
  ]);
  expect(account.subjects()).toEqual(["Forwarded", "Real"]);
});

test("the user's own address is never allowed automatically", async () => {
  const account = await chaff.account("myself", ["Kept"]);
  await account.filtered([goodLetter("Note to self", { from: "myself@home.test" })]);
  await chaff.answer("good", "Note to self");
  const kept = [
    goodLetter("Mine", { from: "myself@home.test" }),
    goodLetter("Theirs", { from: "cousin@family.test" }),
  ];
  await account.receive(kept, { folder: "Kept", read: true });
  await chaff.job("train", training([account.folder("Kept")], [], { allowSenders: true }));
  expect(await chaff.listed("allow")).toEqual(["cousin@family.test"]);
});

test("people the user has written to count as allowed while that is switched on", async () => {
  const account = await chaff.account("writer");
  const send = (to, headers = []) =>
    account.receive([goodLetter("Hello", { to, from: "writer@home.test", headers })], {
      folder: "Sent",
      read: true,
    });
  await send("Pen Pal <pal@abroad.test>, writer@home.test");
  await chaff.call("changeSettings", { allowRecipients: true });
  expect(await chaff.listed("allow")).toEqual(["pal@abroad.test"]);
  await send("pest@abroad.test", ["Auto-Submitted: auto-replied"]);
  await send("later@abroad.test");
  expect((await chaff.listed("allow")).sort()).toEqual(["later@abroad.test", "pal@abroad.test"]);

  await chaff.call("changeSettings", { allowRecipients: false });
  expect(await chaff.listed("allow")).toEqual([]);
});

test("Not junk moves a denied sender to the allow-list and says so, and each way of taking it back denies them again", async () => {
  const account = await chaff.account();
  const from = "news@moved.test";
  const lists = async () => [await chaff.listed("allow"), await chaff.listed("deny")];
  await chaff.call("addToList", { list: "deny", input: from });
  const [{ id }] = await account.filtered([goodLetter("Denied shop", { from })]);
  expect(account.subjects("Junk")).toEqual(["Denied shop"]);
  for (const takeBack of [
    () => chaff.call("undo"),
    () => chaff.call("forgetLessons", { historyIds: [id] }),
    () => chaff.answer("junk", "Denied shop"),
  ]) {
    expect(await chaff.answer("good", "Denied shop")).toMatchObject({ also: { toAllow: 1 } });
    expect(await lists()).toEqual([[from], []]);
    expect(account.subjects()).toEqual(["Denied shop"]);
    await takeBack();
    expect(await lists()).toEqual([[], [from]]);
    expect([...account.subjects(), ...account.subjects("Junk")]).toEqual(["Denied shop"]);
  }
  expect(await chaff.call("addToList", { list: "allow", input: from })).toMatchObject({ added: 0, moved: 1 });
  expect(await reasons(account, [junkLetter("Allowed shop", { from })])).toEqual([
    ["good", { kind: "list", list: "allow", pattern: from }],
  ]);
});

test("a list or a rule moves mail that the phone has read, and no training takes that for junk", async () => {
  const account = await chaff.account();
  const dated = (date) => ({
    date,
    headers: [`Received: from mx.test by imap.home.test; ${date.toUTCString()}`],
  });
  await chaff.call("addToList", { list: "deny", input: "news@gazette.test" });
  await chaff.call("saveRules", { rules: [{ field: "subject", contains: "ruled out", target: "junk" }] });
  account.deliver(
    [goodLetter("Denied", { from: "news@gazette.test", ...dated(new Date()) }), goodLetter("Ruled out")],
    { read: true },
  );
  // Only this one is announced, so that Chaff meets it before the mail that came ahead of it.
  await account.receive([goodLetter("A minute later", dated(new Date(Date.now() + 60_000)))]);
  expect(account.subjects("Junk")).toEqual(["Denied", "Ruled out"]);

  await chaff.call("saveRules", { rules: [] });
  await account.receive([goodLetter("Older issue", { from: "news@gazette.test" }), junkLetter("Plain")], {
    folder: "Junk",
  });
  const { result } = await chaff.job("train", training([], [account.junk]));
  expect(result).toMatchObject({ read: 1, taught: 1, skipped: 3 });
});
