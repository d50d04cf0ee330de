import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { good } from "../../command/support/chaff";
import { MailServer, newBin, RECIPES } from "../../command/support/mail-server";
import { addAccount, fetchMail } from "../../support/accounts";
import { junkLetter, many } from "../../support/letters";
import { grant } from "../../support/user";
import { until } from "../../support/waiting";
import { Setting } from "../setting";

const chaff = Setting.forFile();
const reasons = async (account, messages) =>
  (await chaff.filtered(account, messages)).map(({ verdict, reason }) => [verdict, reason]);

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
