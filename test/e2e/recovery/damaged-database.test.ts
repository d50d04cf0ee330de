import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { junkLetter } from "../../support/letters";
import { Page } from "../../support/page";
import { confirm, download, flaws, open, save, sees, upload } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile();
const TAUGHT = { good: 30, junk: 30 };
const problems = async () => (await chaff.call("status")).problems.map(({ code }) => code);
let account;
let backup;

beforeAll(async () => {
  account = await chaff.account("owner");
  await chaff.call("addToList", { list: "allow", input: "friend@good.test" });
  await chaff.call("changeSettings", { junkThreshold: 85 });
  backup = await download(chaff.thunderbird, await open(chaff.thunderbird, "data"), "[data-action=backup]");
});

function databaseFile() {
  const storage = join(chaff.thunderbird.profile, "storage/default");
  // Thunderbird makes the file's name from the letters of the database's.
  return join(
    storage,
    readdirSync(storage, { recursive: true }).find((path) => /\dcfhfa\.sqlite$/.test(path)),
  );
}

async function restartWith(change) {
  await chaff.thunderbird.quit();
  const path = databaseFile();
  rmSync(`${path}-wal`, { force: true });
  writeFileSync(path, change(readFileSync(path)));
  await chaff.thunderbird.launch();
  await chaff.openPage();
}

const badgeTellsOf = (code) =>
  expect
    .poll(() => chaff.badge())
    .toEqual({ text: "!", title: expect.stringContaining(chaff.words(`error_${code}`)) });

async function restore(page) {
  await upload(page, "[name=import]", [backup]);
  await confirm(page);
  await expect.poll(problems).toEqual([]);
  await expect.poll(async () => (await chaff.badge()).text).toBe("");
  expect([await chaff.taught(), await chaff.listed("allow")]).toEqual([TAUGHT, ["friend@good.test"]]);
  expect(await chaff.call("settings")).toMatchObject({ junkThreshold: 85 });
}

test("a first run is no loss", async () => {
  expect(await problems()).toEqual([]);
});

test("a file that Thunderbird has replaced is reported until a backup is restored", async () => {
  await restartWith((bytes) => bytes.fill(0x55, 0, 4096));
  await badgeTellsOf("storeLost");
  await restartWith((bytes) => bytes);
  await badgeTellsOf("storeLost");
  const popup = await Page.popup(chaff.thunderbird);
  await sees(popup, chaff.words("error_storeLost"));
  await popup.close();
  const page = await open(chaff.thunderbird, "overview");
  await page.click("[data-action=restore]");
  await restore(page);
});

test("a file that is damaged in its second half stops the filtering, and only a confirmed restore replaces it", async () => {
  await restartWith((bytes) => bytes.fill(0x55, bytes.length / 2));
  await badgeTellsOf("storeDamaged");
  expect(await problems()).toEqual(["storeDamaged"]);
  await expect(chaff.call("addToList", { list: "deny", input: "a@b.test" })).rejects.toThrow("storeDamaged");
  await expect(chaff.call("retryProblems")).rejects.toThrow("storeDamaged");
  await expect(chaff.call("confirmImport", { mode: "replace" })).rejects.toThrow("importExpired");
  await chaff.deliver(account, [junkLetter("Meanwhile")]);

  const popup = await Page.popup(chaff.thunderbird);
  await sees(popup, chaff.words("error_storeDamaged"));
  await popup.close();
  const page = await open(chaff.thunderbird, "data");
  await sees(page, chaff.words("recoveryHint"));
  expect(await flaws(page)).toEqual([]);
  await upload(page, "[name=import]", [
    save(chaff.thunderbird, "half.gz", readFileSync(backup).subarray(0, 500)),
  ]);
  await sees(page, /cut short/, ".feedback");
  expect(await problems()).toEqual(["storeDamaged"]);
  expect(chaff.dovecot.subjects("owner")).toEqual(["Meanwhile"]);

  await restore(page);
  await chaff.watching(account.inbox);
  expect(await chaff.filtered(account, [junkLetter("Afterwards")])).toMatchObject([{ verdict: "junk" }]);
});

test("without a backup, the user can start afresh", async () => {
  await restartWith((bytes) => bytes.fill(0, bytes.length / 2));
  await badgeTellsOf("storeDamaged");
  const page = await open(chaff.thunderbird, "data");
  await page.click("[data-action=reset]");
  await confirm(page);
  await expect.poll(problems).toEqual([]);
  expect(await chaff.taught()).toEqual({ good: 0, junk: 0 });
  await chaff.startOver();
  expect(await chaff.taught()).toEqual(TAUGHT);
});
