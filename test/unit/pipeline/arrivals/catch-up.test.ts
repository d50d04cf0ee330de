// Mail that no event tells of, and old mail that only looks new.
import { expect, test } from "vitest";
import { FakeChaff } from "../../../support/fake/chaff";
import { GTUBE, goodLetter, junkLetter, letter, UNSURE } from "../../../support/letters";
import { training } from "../../../support/training";

const chaff = FakeChaff.forEachTest();
const gtube = (subject) => letter({ subject, body: GTUBE });
const tracked = async (id) => (await chaff.stored("folders")).find(({ folderId }) => folderId === id);

test("two mails that differ only in their bodies are told apart", async () => {
  const account = await chaff.account();
  const good = goodLetter("Twins");
  const junk = good.replace(/\r\n\r\n.*/s, `\r\n\r\n${GTUBE}\r\n`);
  for (const each of [good, junk]) await account.receive([each]);
  expect([account.messages(), account.messages("Junk")]).toMatchObject([[{ raw: good }], [{ raw: junk }]]);
});

test("mail that came while Chaff was off is found, even where as much was deleted", async () => {
  const account = await chaff.account();
  await account.receive([goodLetter("Seen before")]);
  await account.mark("INBOX", ["Seen before"], { read: true });
  expect(await tracked(account.inbox)).toMatchObject({ known: 1, unread: 0 });
  chaff.crash();
  account.onPhone("INBOX", ["Seen before"], { deletes: true });
  await account.receive([junkLetter("While off")]);
  expect(account.subjects()).toEqual(["While off"]);
  await chaff.start();
  expect(account.subjects("Junk")).toEqual(["While off"]);
});

test("no folder whose total is as expected is searched, and a repeated event changes nothing", async () => {
  const [account, other] = [await chaff.account(), await chaff.account("other")];
  const [entry] = await account.filtered([goodLetter("Once only")]);
  const { today } = await chaff.status();
  await chaff.rest();
  const [listed, counted] = [new Set(), new Set()];
  chaff.host.faults.list = (folderId, filter) => filter.read || listed.add(folderId);
  chaff.host.faults.call = (name, folderId) => name === "folderCounts" && counted.add(folderId);

  await chaff.suspend();
  const repeated = account.select("INBOX", ["Once only"]).map((each) => chaff.mailbox.messageOf(each));
  chaff.mailbox.tell("arrived", account.inbox, repeated);
  await chaff.rest();
  await chaff.suspend();
  await account.filtered([junkLetter("After the repeat")]);
  expect([...listed]).not.toContain(account.inbox);
  // Waking counts only the folders that have changed.
  expect([counted.has(account.inbox), counted.has(other.inbox)]).toEqual([true, false]);
  expect((await chaff.history()).filter(({ subject }) => subject === "Once only")).toEqual([entry]);
  expect((await chaff.status()).today).toEqual({ ...today, junk: today.junk + 1 });
});

test("a folder that is no longer watched stays forgotten, though a check of it was waiting", async () => {
  const account = await chaff.account("me", ["Dropped", "Kept"]);
  const [dropped, kept] = [account.folder("Dropped"), account.folder("Kept")];
  await account.configure({ watchedFolderIds: [account.inbox, dropped, kept] });
  expect(await tracked(dropped)).toBeDefined();
  for (const folder of ["Dropped", "Kept"]) {
    account.deliver([goodLetter(`Read in ${folder}`)], { folder, read: true });
    chaff.mailbox.fetch(account.folder(folder));
  }
  // Each change starts a check. The first waits for the totals to agree, and the second waits behind it.
  chaff.patienceMs = 0;
  await account.configure({ watchedFolderIds: [dropped, kept, account.inbox] });
  await account.configure({ watchedFolderIds: [account.inbox, dropped, kept] });
  await account.configure({ watchedFolderIds: [account.inbox, kept] });
  await chaff.pass(20_000);
  expect([await tracked(dropped), await tracked(kept)]).toMatchObject([undefined, { known: 1 }]);
});

test("each action and folder can be chosen, and an account can be switched off", async () => {
  const [account, off] = [await chaff.account("me", ["Doubt", "Lists"]), await chaff.account("off")];
  const sent = account.folder("Sent");
  await chaff.call("changeSettings", {
    ...UNSURE.settings,
    junkActions: { move: false, tag: true, markJunk: false, markRead: true },
    unsureActions: { move: true, tag: false, markJunk: false, markRead: false },
  });
  await off.configure({ enabled: false });
  await account.configure({
    watchedFolderIds: [account.folder("Lists"), sent],
    unsureFolderId: account.folder("Doubt"),
  });

  await off.receive([gtube("Switched off")]);
  await account.receive([gtube("Not watched")]);
  await account.receive([gtube("Sent by me")], { folder: "Sent" });
  await account.receive([gtube("Tagged junk"), UNSURE.letter("Set aside")], { folder: "Lists" });
  expect(account.subjects("Doubt")).toEqual(["Set aside"]);
  expect(account.messages("Lists")).toMatchObject([{ read: true, junk: false, tags: ["chaff-junk"] }]);
  expect((await chaff.history()).map(({ subject }) => subject).sort()).toEqual(["Set aside", "Tagged junk"]);
  await expect(chaff.call("previewFolder", { folderId: sent })).rejects.toThrow("folderNotFilterable");
  await chaff.call("resetSettings");
  expect(await tracked(off.inbox)).toBeDefined();
});

test("mail is filtered while a training is under way", async () => {
  const account = await chaff.account();
  await account.receive([goodLetter("Read slowly")], { folder: "Archives", read: true });
  const gate = Promise.withResolvers();
  chaff.host.faults.read = ({ subject }) => subject === "Read slowly" && gate.promise;
  chaff.patienceMs = 3000;
  const request = training([account.folder("Archives")], []);
  await chaff.call("train", request);
  await account.filtered([junkLetter("Meanwhile")]);
  expect(account.subjects("Junk")).toEqual(["Meanwhile"]);
  await expect(chaff.call("train", request)).rejects.toThrow("busy");
  gate.resolve();
  expect((await chaff.jobEnd()).result).toMatchObject({ taught: 1 });
});

test("a folder stays tracked through renames that meet a check", async () => {
  const account = await chaff.account("me", ["Name0"]);
  await account.configure({ watchedFolderIds: [account.folder("Name0")] });
  const { since } = await tracked(account.folder("Name0"));
  // Tracking that began anew would show in its time.
  await chaff.pass(2000);
  for (let n = 1; n <= 12; n++) {
    // Any change of the settings starts a check. Each rename meets a later step of it.
    await chaff.ask("changeSettings", {});
    await chaff.pass(n - 1);
    chaff.mailbox.renameFolder(account.folder(`Name${n - 1}`), `Name${n}`);
    await chaff.rest();
    expect(await tracked(account.folder(`Name${n}`)), `step ${n}`).toMatchObject({ since });
  }
  chaff.mailbox.deleteFolder(account.folder("Name12"));
  await chaff.rest();
  expect(await tracked(account.folder("Name12"))).toBeUndefined();
});
