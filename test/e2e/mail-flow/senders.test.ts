import { expect, test } from "vitest";
import { fetchMail, fillLocalFolder, select } from "../../support/accounts";
import { goodLetter, junkLetter } from "../../support/letters";
import { training } from "../../support/training";
import { grant } from "../../support/user";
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
  const send = async (to) => {
    chaff.dovecot.deliver("writer", [goodLetter("Hello", { to, from: "writer@home.test" })], {
      mailbox: "Sent",
      read: true,
    });
    await fetchMail(chaff.thunderbird, account.folder("Sent"));
  };
  await send("Pen Pal <pal@abroad.test>, writer@home.test");
  await chaff.call("changeSettings", { allowRecipients: true });
  await expect.poll(() => chaff.listed("allow")).toContain("pal@abroad.test");
  await send("later@abroad.test");
  await expect.poll(() => chaff.listed("allow")).toContain("later@abroad.test");
  expect(await chaff.listed("allow")).not.toContain("writer@home.test");

  await chaff.call("changeSettings", { allowRecipients: false });
  expect((await chaff.listed("allow")).filter((pattern) => pattern.endsWith("@abroad.test"))).toEqual([]);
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
