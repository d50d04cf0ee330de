import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fillLocalFolder } from "../../support/accounts";
import { corpus, goodOf, junkOf } from "../../support/corpus";
import { goodLetter } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { grant } from "../../support/user";
import { confirm, download, install, open, sees, upload } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile({ trained: false });
const earlier = corpus(0, 1000);
const unseen = corpus(1000, 1200);

test("trained on 200 and 200 through the options page, it moves 80% of new junk and at most 2 good messages", async () => {
  await fillLocalFolder(chaff.thunderbird, "Wanted", goodOf(earlier).slice(0, 200));
  await fillLocalFolder(chaff.thunderbird, "Unwanted", junkOf(earlier).slice(0, 200));
  const page = await open(chaff.thunderbird, "training");
  for (const [side, folder] of [
    ["good", "Wanted"],
    ["junk", "Unwanted"],
  ]) {
    await page.click(`.side.${side} [data-action=folders]`);
    await page.click("dialog label", folder);
    await confirm(page);
  }
  await page.click("[data-action=train]");
  await sees(page, "Messages read: 400.");

  const account = await chaff.account("reader");
  // The corpus is dated 2002. In the first download of an inbox, that would be old mail.
  await chaff.call("addToList", { list: "allow", input: "host@home.test" });
  await chaff.filtered(account, [goodLetter("Welcome", { from: "host@home.test" })]);
  await chaff.call("clearHistory");
  await chaff.dovecot.imap("reader", "SELECT INBOX", "STORE 1 +FLAGS (\\Deleted)", "EXPUNGE");
  await chaff.deliver(
    account,
    unseen.map(({ raw }) => raw),
  );
  await expect
    .poll(async () => (await chaff.stored("arrivals")).length === 0 && (await chaff.history()).length)
    .toBe(200);
  await chaff.idle();
  const moved = new Set(chaff.dovecot.messages("reader", "Junk").map(({ text }) => text));
  const inJunkFolder = (messages) => messages.filter((raw) => moved.has(raw.toString("latin1"))).length;
  expect(inJunkFolder(junkOf(unseen))).toBeGreaterThanOrEqual(0.8 * junkOf(unseen).length);
  // Two of them are advertising that was asked for, of a kind that the 200 good messages lack.
  expect(inJunkFolder(goodOf(unseen))).toBeLessThanOrEqual(2);
  expect(chaff.dovecot.messages("reader").length + moved.size).toBe(200);
});

test("a scheduled backup, restored in a new profile, gives identical ratings and reports the missing account", async () => {
  const [account] = (await chaff.call("accounts")).filter(({ name }) => name === "reader");
  const own = {
    enabled: true,
    watchedFolderIds: null,
    junkFolderId: `${account.id}://Junk`,
    unsureFolderId: null,
  };
  await chaff.call("addToList", { list: "deny", input: "@pest.test" });
  await grant(chaff.thunderbird, "downloads");
  await chaff.call("changeSettings", {
    accounts: { [account.id]: own },
    junkThreshold: 93,
    backupEveryDays: 7,
  });
  await expect.poll(async () => (await chaff.call("database")).lastBackupTime).not.toBeNull();
  const downloads = join(chaff.thunderbird.profile, "downloads");
  const [backup] = readdirSync(downloads);
  expect(backup).toMatch(/^chaff-backup-.*\.gz$/);

  const explained = async (thunderbird, page) => {
    const folderId = await fillLocalFolder(
      thunderbird,
      "Sample",
      unseen.slice(0, 30).map(({ raw }) => raw),
    );
    const ids = await page.run(
      async (id) => (await browser.messages.list(id)).messages.map((each) => each.id),
      folderId,
    );
    const all = [];
    for (const id of ids) all.push(await page.call("explain", { target: { messageIds: [id] } }));
    return all.map(({ rating, evidence }) => [rating, evidence.map(({ pull }) => pull)]);
  };
  const elsewhere = await Thunderbird.start();
  try {
    await install(elsewhere);
    const page = await open(elsewhere, "data");
    await upload(page, "input[type=file]", [join(downloads, backup)]);
    await sees(page, "reader", "dialog");
    await page.call("confirmImport", { mode: "replace" });
    expect(await page.call("settings")).toMatchObject({ junkThreshold: 93, accounts: {} });
    expect((await page.call("listEntries", { list: "deny", search: "", offset: 0, limit: 5 })).total).toBe(1);
    const ratings = await explained(chaff.thunderbird, chaff.page);
    expect(new Set(ratings.map(([rating]) => rating)).size).toBeGreaterThan(2);
    expect(await explained(elsewhere, page)).toEqual(ratings);
  } finally {
    await elsewhere.stop();
  }

  const before = await chaff.call("database");
  const merge = async (bytes) => {
    const ask = (call, args) => browser.runtime.sendMessage({ call, args });
    const files = [new File([Uint8Array.from(atob(bytes), (each) => each.charCodeAt(0))], "backup.gz")];
    const { value } = await ask("previewImport", { files, categories: {} });
    return [value.alreadyMerged, (await ask("confirmImport", { mode: "merge" })).ok];
  };
  expect(await chaff.page.run(merge, readFileSync(join(downloads, backup), "base64"))).toEqual([true, true]);
  expect(await chaff.call("database")).toMatchObject({ bytes: before.bytes, lessons: before.lessons });
  expect(chaff.errors).toEqual([]);
});

test("an exported dictionary brings its words into an empty database", async () => {
  await chaff.call("changeSettings", { keepWords: true });
  await chaff.call("resetDatabase");
  await chaff.train();
  const [before] = await chaff.call("lookUpWord", { word: "jackpot" });
  const page = await open(chaff.thunderbird, "words");
  const file = await download(chaff.thunderbird, page, "[data-action=export]");
  await chaff.call("resetDatabase");
  await upload(page, "input[type=file]", [file]);
  await confirm(page);
  const { rows } = await chaff.call("dictionary", { search: "jackpot", limit: 10 });
  expect(before.junk).toBeGreaterThan(0);
  expect(rows.find(({ kind }) => kind === "word")).toMatchObject({
    text: "jackpot",
    junk: before.junk,
    good: 0,
  });
});
