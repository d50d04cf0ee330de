import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { good } from "../../command/support/chaff";
import { MailServer, newBin, RECIPES } from "../../command/support/mail-server";
import { addAccount, fetchMail, fillLocalFolder, select } from "../../support/accounts";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { training } from "../../support/training";
import { grant } from "../../support/user";
import { until } from "../../support/waiting";
import { Setting } from "../setting";

const chaff = Setting.forFile();
const DMARC_FAILED = "Authentication-Results: mx.home.test; dmarc=fail header.from=good.test";
const reasons = async (account, messages) =>
  (await chaff.filtered(account, messages)).map(({ verdict, reason }) => [verdict, reason]);

test("the lists decide in their order, and forgery does not get through", async () => {
  const account = await chaff.account("lists");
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
  await expect.poll(() => chaff.dovecot.subjects("lists")).toEqual(["Address before domain", "Allowed"]);
});

test("forged mail does not ride on an allow entry, and the real friend passes", async () => {
  const account = await chaff.account("forgery");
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
  await expect.poll(() => chaff.dovecot.subjects("forgery")).toEqual(["Forwarded", "Real"]);
});

test("the user's own address is never allowed automatically", async () => {
  const account = await chaff.account("myself");
  await chaff.filtered(account, [goodLetter("Note to self", { from: "myself@home.test" })]);
  await select(chaff.thunderbird, account.inbox, ["Note to self"]);
  await chaff.call("teach", { target: "selected", label: "good" });
  const folder = await fillLocalFolder(chaff.thunderbird, "Kept", [
    goodLetter("Mine", { from: "myself@home.test" }),
    goodLetter("Theirs", { from: "cousin@family.test" }),
  ]);
  await chaff.page.job("train", training([folder], [], { allowSenders: true }));
  const allowed = await chaff.listed("allow");
  expect(allowed).toContain("cousin@family.test");
  expect(allowed).not.toContain("myself@home.test");
});

test("contacts, by any of their addresses, count as allowed once that is switched on and permitted", async () => {
  const account = await chaff.account("contacts");
  await chaff.thunderbird.run(() => {
    const { VCardUtils } = ChromeUtils.importESModule("resource:///modules/VCardUtils.sys.mjs");
    const addresses = ["desk@practice.test", "bills@practice.test", "Dentist@Practice.test"];
    const card = VCardUtils.vCardToAbCard(
      [
        "BEGIN:VCARD",
        "VERSION:4.0",
        "FN:Dentist",
        ...addresses.map((each) => `EMAIL:${each}`),
        "END:VCARD",
        "",
      ].join("\r\n"),
    );
    MailServices.ab.getDirectory("jsaddrbook://abook.sqlite").addCard(card);
  });
  await expect(chaff.call("changeSettings", { allowContacts: true })).rejects.toThrow("permissionMissing");
  await grant(chaff.thunderbird, "addressBooks");
  await chaff.call("changeSettings", { allowContacts: true });
  expect(
    await reasons(account, [
      junkLetter("A contact", { from: "dentist@practice.test" }),
      junkLetter("Part of a contact", { from: "tist@practice.test" }),
    ]),
  ).toEqual([
    ["good", { kind: "contact", address: "dentist@practice.test" }],
    ["junk", { kind: "model" }],
  ]);
});

test("people the user has written to count as allowed while that is switched on", async () => {
  const account = await chaff.account("writer");
  const send = async (to, headers = []) => {
    chaff.dovecot.deliver("writer", [goodLetter("Hello", { to, from: "writer@home.test", headers })], {
      mailbox: "Sent",
      read: true,
    });
    await fetchMail(chaff.thunderbird, account.folder("Sent"));
  };
  await send("Pen Pal <pal@abroad.test>, writer@home.test");
  await chaff.call("changeSettings", { allowRecipients: true });
  await expect.poll(() => chaff.listed("allow")).toContain("pal@abroad.test");
  await send("pest@abroad.test", ["Auto-Submitted: auto-replied"]);
  await send("later@abroad.test");
  await expect.poll(() => chaff.listed("allow")).toContain("later@abroad.test");
  expect(await chaff.listed("allow")).not.toContain("writer@home.test");
  expect(await chaff.listed("allow")).not.toContain("pest@abroad.test");

  await chaff.call("changeSettings", { allowRecipients: false });
  expect((await chaff.listed("allow")).filter((pattern) => pattern.endsWith("@abroad.test"))).toEqual([]);
});

test("Not junk moves a denied sender to the allow-list and says so, and each way of taking it back denies them again", async () => {
  const account = await chaff.account("shopper");
  const from = "news@moved.test";
  const listsOf = async () => [
    (await chaff.listed("allow")).includes(from),
    (await chaff.listed("deny")).includes(from),
  ];
  await chaff.call("addToList", { list: "deny", input: from });
  const [{ id }] = await chaff.filtered(account, [goodLetter("Denied shop", { from })]);
  const target = { historyIds: [id] };
  await expect.poll(() => chaff.subjectsIn(account.junk)).toEqual(["Denied shop"]);
  for (const takeBack of [
    () => chaff.call("undo"),
    () => chaff.call("forgetLessons", { historyIds: [id] }),
    () => chaff.call("teach", { target, label: "junk" }),
  ]) {
    expect(await chaff.call("teach", { target, label: "good" })).toMatchObject({ also: { toAllow: 1 } });
    expect(await listsOf()).toEqual([true, false]);
    await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual(["Denied shop"]);
    await takeBack();
    expect(await listsOf()).toEqual([false, true]);
    await expect
      .poll(async () => [await chaff.subjectsIn(account.inbox), await chaff.subjectsIn(account.junk)].flat())
      .toEqual(["Denied shop"]);
  }
  expect(await chaff.call("addToList", { list: "allow", input: from })).toMatchObject({ added: 0, moved: 1 });
  expect(await reasons(account, [junkLetter("Allowed shop", { from })])).toEqual([
    ["good", { kind: "list", list: "allow", pattern: from }],
  ]);
});

test("a call with bad arguments is refused by name, and changes nothing", async () => {
  const before = await chaff.call("settings");
  await expect(chaff.call("constructor")).rejects.toThrow("invalidCall: call");
  await expect(chaff.call("teach", { target: "selected", label: "spam" })).rejects.toThrow(
    "invalidCall: label",
  );
  await expect(chaff.call("changeSettings", { paused: true, junkThreshold: 101 })).rejects.toThrow(
    "invalidSetting: junkThreshold",
  );
  expect(await chaff.call("settings")).toEqual(before);
  expect(chaff.errors).toEqual([]);
});

test("a server with the Dovecot recipe learns the user's answer, and none of the add-on's own moves", async () => {
  const folders = ["Junk", "Sent", "Archives"].map((name) => `mailbox ${name} {\n auto = subscribe\n}`);
  const server = await new MailServer(newBin(), RECIPES).start(`namespace inbox {\n${folders.join("\n")}\n}`);
  onTestFinished(() => server.stop());
  const account = await addAccount(
    chaff.thunderbird,
    { createMailbox() {}, imapPort: server.imapPort },
    "me",
  );
  await chaff.watching(account.inbox);
  await chaff.call("addToList", { list: "deny", input: "@blocked.test" });
  const database = () => readFileSync(join(server.home, ".chaffdb"));
  const before = database();
  // Many messages at once are moved before they are marked.
  for (const subjects of [["Alone"], many(5, (n) => `One of many ${n}`)]) {
    for (const subject of subjects) await server.lmtp(good(subject, { from: "news@blocked.test" }));
    await fetchMail(chaff.thunderbird, account.inbox);
    for (const subject of subjects) await expect.poll(() => server.find(subject).folder).toBe("Junk");
  }
  await server.lmtp(good("Answered"));
  await fetchMail(chaff.thunderbird, account.inbox);
  const { id } = await until(() => chaff.entry("Answered"), "a verdict");
  expect(database().equals(before)).toBe(true);
  await chaff.call("teach", { target: { historyIds: [id] }, label: "junk" });
  const reasonFor = (subject) =>
    JSON.parse(server.chaff(["--json"], server.find(subject).text).out).reason.kind;
  await expect.poll(() => reasonFor("Answered")).toBe("taught");
  expect(["Alone", "One of many 4"].map(reasonFor)).toEqual(["model", "model"]);
});
