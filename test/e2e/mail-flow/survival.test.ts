import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addAccount, fetchMail, fillLocalFolder, keepOffline, select } from "../../support/accounts";
import { corpus, goodOf, junkOf } from "../../support/corpus";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { training } from "../../support/training";
import { backgroundState } from "../../support/user";
import { until } from "../../support/waiting";
import { Setting } from "../setting";
import { caughtUp, imapAccount, lessonOn } from "./mail-flow-kit";

const mail = corpus(0, 500);
let made;
const chaff = Setting.forFile({
  preferences: { "extensions.background.idle.timeout": 1000 },
  // Thunderbird writes new accounts to its profile lazily. The clean restart below saves them before any kill.
  async prepare({ thunderbird, dovecot }) {
    made = {
      account: await addAccount(thunderbird, dovecot, "killed"),
      taughtFolder: await fillLocalFolder(thunderbird, "Taught", [goodLetter("Acknowledged")]),
      good: await fillLocalFolder(thunderbird, "Ham", goodOf(mail)),
      junk: await fillLocalFolder(thunderbird, "Spam", junkOf(mail)),
    };
  },
});

async function killAndRestart() {
  await chaff.thunderbird.kill();
  await chaff.thunderbird.launch();
  await chaff.openPage();
}

/** A folder's later messages cannot be read until a restart, so a kill comes in mid-work however fast the machine is. */
function holdReads(folderPattern, lastReadable) {
  return chaff.thunderbird.run(
    (pattern, last) => {
      const { prototype } = ChromeUtils.importESModule(
        "resource:///modules/ExtensionMessages.sys.mjs",
      ).MsgHdrProcessor;
      const { getOriginalMessage } = prototype;
      prototype.getOriginalMessage = function () {
        const isHeld = Number(new RegExp(`${pattern}#(\\d+)`).exec(this.msgUri)?.[1]) > last;
        return isHeld ? new Promise(() => {}) : getOriginalMessage.call(this);
      };
    },
    folderPattern,
    lastReadable,
  );
}

const mixedMail = (count, name) =>
  many(count, (n) => (n % 2 ? junkLetter(`${name} junk ${n}`) : goodLetter(`${name} good ${n}`)));

async function expectSorted(user, count) {
  await expect
    .poll(() => chaff.dovecot.messages(user, "Junk").length, { timeout: 180_000, interval: 1000 })
    .toBe(count / 2);
  await chaff.idle();
  const [inbox, junk] = [chaff.dovecot.subjects(user), chaff.dovecot.subjects(user, "Junk")];
  expect(inbox.filter((subject) => subject.includes(" good "))).toHaveLength(count / 2);
  expect(new Set([...inbox, ...junk]).size).toBe(count);
  expect(inbox.length + junk.length).toBe(count);
}

/** The model in memory holds just what one rebuilt from the lessons, by a backup and its restoring, holds. */
async function expectConsistentModel() {
  const shared = () =>
    chaff.page.run(async () => {
      const ask = async (call, args) => (await browser.runtime.sendMessage({ call, args })).value;
      const words = ["the", "free", "list", "click", "meeting", "casino"];
      return {
        entries: (await ask("database")).entries,
        words: await Promise.all(words.map((word) => ask("lookUpWord", { word }))),
      };
    });
  const loaded = await shared();
  await chaff.call("resetDatabase");
  await chaff.call("undoImport");
  expect(await shared()).toEqual(loaded);
  const lessons = await chaff.stored("lessons");
  const { good, junk } = await chaff.taught();
  expect(good + junk).toBe(lessons.length);
}

test("a restart keeps the training, and wakes Chaff for the mail that waited", async () => {
  const account = await chaff.account("restart");
  await chaff.call("changeSettings", { junkThreshold: 91 });
  await chaff.filtered(account, [goodLetter("Before the restart")]);
  await chaff.page.close();
  await chaff.thunderbird.quit();
  chaff.dovecot.deliver("restart", [junkLetter("During the restart")]);
  await chaff.thunderbird.launch();
  // Only a script that was woken at start-up can have set this alarm: nothing else has happened yet.
  const alarms = () => [...(addOn.apiManager.apis.get(addOn).get("alarms")?.alarms.keys() ?? [])];
  await expect.poll(() => chaff.thunderbird.run(alarms)).toContain("upkeep");
  await expect.poll(() => backgroundState(chaff.thunderbird)).toBe("stopped");
  await fetchMail(chaff.thunderbird, account.inbox);
  await expect.poll(() => chaff.dovecot.subjects("restart", "Junk")).toEqual(["During the restart"]);
  await chaff.openPage();
  expect(await chaff.taught()).toEqual({ good: 30, junk: 30 });
  expect(await chaff.call("settings")).toMatchObject({ junkThreshold: 91 });
});

test("junk that a crash has left in the inbox's index is not taken for rescued", async () => {
  const account = await imapAccount(chaff, "stale");
  await chaff.thunderbird.run((id) => folderAt(id).clearFlag(Ci.nsMsgFolderFlags.Offline), account.junk);
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(account, [junkLetter("Left over")]);
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual(["Left over"]);
  await keepOffline(chaff.thunderbird, account.inbox);
  const saveIndex = (id) => {
    folderAt(id).msgDatabase.commit(Ci.nsMsgDBCommitType.kCompressCommit);
    return folderAt(id).summaryFile.path;
  };
  const { path, index } = await until(async () => {
    const saved = await chaff.thunderbird.run(saveIndex, account.inbox);
    const bytes = readFileSync(saved);
    return bytes.includes("Left over") && { path: saved, index: bytes };
  }, "the index to be saved");
  await chaff.call("changeSettings", { paused: false });
  await expect.poll(() => chaff.subjectsIn(account.junk)).toEqual(["Left over"]);
  await caughtUp(chaff, account.inbox, account.junk);

  await chaff.thunderbird.quit();
  writeFileSync(path, index);
  // The clean exit has also saved the folder's true count.
  const cachePath = join(chaff.thunderbird.profile, "folderCache.json");
  const cache = JSON.parse(readFileSync(cachePath, "utf8"));
  Object.assign(cache[path], { totalMsgs: 1, totalUnreadMsgs: 1 });
  writeFileSync(cachePath, JSON.stringify(cache));
  // Without its password, Thunderbird can read only the copy that is kept offline.
  await chaff.thunderbird.launch();
  await chaff.openPage();
  const row = async () => (await chaff.stored("history")).find(({ subject }) => subject === "Left over");
  await expect.poll(row).toMatchObject({ place: { folderId: account.inbox } });
  await caughtUp(chaff, account.inbox, account.junk);
  await account.fetch("INBOX");
  await expect.poll(row).toMatchObject({ taught: null, discarded: false, place: { folderId: account.junk } });
  expect(await lessonOn(chaff, "Left over")).toBeUndefined();
});

test("clearing site data keeps the training", async () => {
  await chaff.thunderbird.run(
    () =>
      new Promise((resolve) =>
        Services.clearData.deleteData(Ci.nsIClearDataService.CLEAR_DOM_STORAGES, resolve),
      ),
  );
  expect(await chaff.stored("lessons")).toHaveLength(60);
});

test("kill -9 during filtering loses no message and no acknowledged lesson", async () => {
  const { account, taughtFolder } = made;
  await select(chaff.thunderbird, taughtFolder, ["Acknowledged"]);
  await holdReads("killed@.*INBOX", 200);
  await chaff.deliver(account, mixedMail(300, "Killed"));
  await until(() => chaff.dovecot.messages("killed", "Junk").length > 0, "the first move");
  expect(await chaff.call("teach", { target: "selected", label: "good" })).toMatchObject({ done: 1 });
  await chaff.thunderbird.kill();
  expect(chaff.dovecot.messages("killed", "Junk").length).toBeLessThan(150);

  await killAndRestart();
  await fetchMail(chaff.thunderbird, account.inbox);
  await chaff.call("retryProblems");
  await expectSorted("killed", 300);
  expect(await chaff.taught()).toEqual({ good: 31, junk: 30 });
  await expectConsistentModel();
});

test("a job outlives its page, and the idle time after which the script would be suspended", async () => {
  const { good, junk } = made;
  const before = (await chaff.stored("lessons")).length;
  const id = await chaff.call("train", training([good], [junk]));
  await chaff.page.close();
  await expect.poll(() => backgroundState(chaff.thunderbird), { timeout: 120_000 }).toBe("stopped");
  await chaff.openPage();
  const { state, result } = await chaff.page.jobEnd(id);
  expect([state, result.read]).toEqual(["done", 500]);
  const lessons = await chaff.stored("lessons");
  expect(lessons).toHaveLength(before + result.taught);
  expect(lessons.length).toBeGreaterThan(before + 490);
  expect(lessons.length).toBeLessThanOrEqual(before + 500);
  await expectConsistentModel();
});
