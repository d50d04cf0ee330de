import { chmodSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { discoverFolders, fetchMail, fillLocalFolder, messagesIn } from "../../support/accounts";
import { goodLetter, junkLetter } from "../../support/letters";
import { Line } from "../../support/line";
import { Setting } from "../setting";

const chaff = Setting.forFile({ junkFolder: false });

afterEach(async () => {
  await chaff.call("dismissProblems");
  await expect.poll(async () => (await chaff.badge()).text).toBe("");
});

async function expectProblem(subject, code) {
  await expect.poll(async () => (await chaff.entry(subject))?.problem?.code).toBe(code);
  await expect
    .poll(() => chaff.badge())
    .toMatchObject({ text: "!", title: expect.stringContaining(chaff.words(`error_${code}`)) });
}

async function expectRetried(user, subject, mailbox = "Bin") {
  await expect.poll(() => chaff.dovecot.subjects(user, mailbox)).toContain(subject);
  await expect
    .poll(() => chaff.entry(subject))
    .toMatchObject({ problem: null, deeds: ["markedJunk", "moved"] });
  expect((await chaff.history()).filter((row) => row.subject === subject)).toHaveLength(1);
}

async function chooseJunkFolder(account, name) {
  chaff.dovecot.createMailbox(account.user, name);
  await discoverFolders(chaff.thunderbird, account, [name]);
  const chosen = {
    enabled: true,
    watchedFolderIds: null,
    junkFolderId: account.folder(name),
    unsureFolderId: null,
  };
  await chaff.call("changeSettings", { accounts: { [account.id]: chosen } });
}

async function accountWithBin(user, options) {
  const account = await chaff.account(user, options);
  await chooseJunkFolder(account, "Bin");
  return account;
}

test("with a target that was deleted on the server the mail stays", async () => {
  const account = await accountWithBin("deleted");
  // Once it has connected, Thunderbird does not list the folders again, and so does not see the deletion.
  await chaff.filtered(account, [goodLetter("Connected")]);
  await chaff.dovecot.imap("deleted", "DELETE Bin");
  await chaff.filtered(account, [junkLetter("Target deleted")]);
  await expectProblem("Target deleted", "moveFailed");
  expect(chaff.dovecot.subjects("deleted")).toEqual(["Connected", "Target deleted"]);
});

test("when the server goes away in the middle of a move the mail stays, and is moved when it is back", async () => {
  const line = await Line.to(chaff.dovecot);
  void line.hold(/ uid move /i).then(() => line.cut());
  const account = await accountWithBin("cutoff", { port: line.port });
  await chaff.deliver(account, [junkLetter("Cut off")]);
  await expectProblem("Cut off", "moveFailed");
  expect(chaff.dovecot.subjects("cutoff")).toEqual(["Cut off"]);
  await line.mend();
  await chaff.call("retryProblems");
  await expectRetried("cutoff", "Cut off");
});

test("an unreadable message stays, and the rest of its batch goes on", async () => {
  const account = await accountWithBin("unreadable");
  await chaff.thunderbird.run((id) => folderAt(id).clearFlag(Ci.nsMsgFolderFlags.Offline), account.inbox);
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(account, [junkLetter("Readable"), junkLetter("Locked")]);
  await expect.poll(() => chaff.stored("arrivals")).toHaveLength(2);
  const { file } = chaff.dovecot.messages("unreadable").find(({ subject }) => subject === "Locked");
  chmodSync(file, 0);
  await chaff.call("changeSettings", { paused: false });
  await expectProblem("Locked", "messageUnreadable");
  await expectRetried("unreadable", "Readable");

  chmodSync(file, 0o644);
  await chaff.call("retryProblems");
  await expectRetried("unreadable", "Locked");
});

test("a headers-only message is not judged", async () => {
  const account = await chaff.account("partial", { type: "pop3" });
  await fillLocalFolder(chaff.thunderbird, "Junk", [], { accountId: account.id });
  await chaff.thunderbird.run((id) => folderAt(id).server.setBoolValue("headers_only", true), account.inbox);
  await chaff.filtered(account, [junkLetter("Only headers")]);
  await expectProblem("Only headers", "headersOnly");
  expect(await messagesIn(chaff.thunderbird, account.inbox)).toMatchObject([
    { subject: "Only headers", junk: false },
  ]);
});

test.each([
  ["QuotaExceededError", "storeFull"],
  ["UnknownError", "storeFailed"],
])("when the store throws %s the mail stays, and is filtered when it works again", async (name, code) => {
  const account = await accountWithBin(code.toLowerCase());
  const before = await chaff.taught();
  await chaff.page.run(async (errorName) => {
    const background =
      (await browser.runtime.getBackgroundPage()).wrappedJSObject ??
      (await browser.runtime.getBackgroundPage());
    const { prototype } = background.IDBObjectStore;
    const { put } = prototype;
    background.mend = () => void Object.defineProperty(prototype, "put", { value: put });
    const refuse = () => {
      throw new background.DOMException("No room", errorName);
    };
    Object.defineProperty(prototype, "put", { value: refuse });
  }, name);
  chaff.dovecot.deliver(account.user, [junkLetter(`During ${code}`)]);
  await fetchMail(chaff.thunderbird, account.inbox);
  await expect
    .poll(() => chaff.badge())
    .toMatchObject({ text: "!", title: expect.stringContaining(chaff.words(`error_${code}`)) });
  expect((await chaff.call("status")).problems).toMatchObject([{ code }]);
  expect(chaff.dovecot.messages(account.user)).toMatchObject([{ keywords: [] }]);

  await chaff.page.run(async () => (await browser.runtime.getBackgroundPage()).mend());
  await chaff.call("retryProblems");
  await expectRetried(account.user, `During ${code}`);
  expect(await chaff.taught()).toEqual(before);
});
