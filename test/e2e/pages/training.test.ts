import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readDatabase } from "../../../src/formats/database-file";
import { fillLocalFolder } from "../../support/accounts";
import { goodLetter, junkLetter, letter, many } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { until } from "../../support/waiting";
import { confirm, install, open, save, sees, texts, upload } from "./pages";

let thunderbird;
let page;

const taught = async () => (await page.call("status")).taught;
const mbox = (letters) =>
  letters.map((text) => `From sender Thu Jan  1 00:00:00 2026\r\n${text}\r\n`).join("");

async function trainingPageWithNothingChosen() {
  await page.call("resetDatabase");
  await open(thunderbird, "training");
  for (const side of ["good", "junk"]) {
    await page.click(`.side.${side} .chosen button`);
    await sees(page, "Nothing chosen yet", `.side.${side}`);
  }
}

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  await fillLocalFolder(
    thunderbird,
    "Inbox",
    many(40, (n) => goodLetter(`Read ${n}`)),
  );
  await fillLocalFolder(
    thunderbird,
    "Inbox",
    many(3, (n) => junkLetter(`Unread ${n}`)),
    { read: false },
  );
  page = await install(thunderbird);
});

afterAll(() => thunderbird?.stop());

describe("the first run", () => {
  test("says what to do next when there is no junk, and learns the read mail of the inbox", async () => {
    await sees(page, "No junk at hand?");
    await page.click("[data-action=train]");
    await sees(page, "Finished in");
    await sees(page, /only warns of plainly deceitful mail.* needs \d+ more junk messages/);
    expect(await taught()).toEqual({ good: 40, junk: 0 });
  });

  test("has switched on regular backups, and the first holds the training", async () => {
    await until(async () => (await page.call("database")).lastBackupTime, "the backup");
    expect((await page.call("settings")).backupEveryDays).toBe(7);
    const folder = join(thunderbird.profile, "downloads");
    const files = readdirSync(folder).map((name) => ({
      name,
      blob: new Blob([readFileSync(join(folder, name))]),
    }));
    expect((await readDatabase(files, { categories: {} })).data.lessons).toHaveLength(40);
  });

  test("says how to switch off Thunderbird's filter, and where training.dat lies", async () => {
    await sees(page, "Enable adaptive spam controls");
    await page.click("summary", "trained Thunderbird");
    await sees(page, "training.dat in your profile folder");
  });

  test("takes a training.dat after showing what it holds", async () => {
    const number = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
    const words = (word) => [number(1), number(20), number(word.length), Buffer.from(word)];
    const file = Buffer.concat([
      number(0xfeedface),
      number(30),
      number(25),
      ...words("agenda"),
      ...words("jackpot"),
    ]);
    await upload(page, "[name=training-dat]", [save(thunderbird, "training.dat", file)]);
    await sees(page, /Thunderbird’s training[\s\S]*Entries used: 2\./, "dialog");
    await confirm(page);
    await sees(page, "Ready.");
    await page.call("undoImport");
  });

  test("finds the junk folder, trains with one click, and ends with a test on the user's mail", async () => {
    await fillLocalFolder(
      thunderbird,
      "Junk",
      many(40, (n) => junkLetter(`Junk ${n}`)),
    );
    await open(thunderbird, "welcome");
    await sees(page, /Junk|Spam/, ".side.junk .chosen");
    await page.click("[data-action=train]");
    await sees(page, "Chaff caught 40 of 40 junk messages, and took 0 of 40 good ones for junk.");
    await sees(page, "too little junk to tell");
    await sees(page, "Ready. Chaff has learned from 40 good and 40 junk.");
  });
});

describe("the test on the user's mail", () => {
  test("shows the effect of other thresholds, and changes nothing until asked", async () => {
    const database = await page.call("database");
    const { junkThreshold } = await page.call("settings");
    await open(thunderbird, "trial");
    await sees(page, "Inbox", ".side.good");
    await upload(page, ".side.good [name=files]", [
      save(thunderbird, "odd.eml", junkLetter("Good, but reads like junk")),
    ]);
    await page.click("[data-action=trial]");
    await sees(page, "1 message that looks misfiled is not counted");
    expect((await page.call("database")).entries).toBe(database.entries);

    await page.run(() => document.querySelector("[name=junkThreshold]").focus());
    await page.press("Home");
    await expect.poll(() => texts(page, ".slider")).toEqual(["1", "1"]);
    expect(await page.run(() => document.querySelector(".zone.junk").style.width)).toMatch(/^99/);
    expect((await page.call("settings")).junkThreshold).toBe(junkThreshold);
    await page.click("[data-action=use-thresholds]");
    await expect.poll(() => page.call("settings")).toMatchObject({ junkThreshold: 1, unsureThreshold: 1 });
    await page.call("resetSettings");
  });
});

describe("training", () => {
  test("reads a gzipped mbox and .eml files, and counts nothing twice", async () => {
    await trainingPageWithNothingChosen();
    const good = save(thunderbird, "good.mbox.gz", gzipSync(mbox(many(15, (n) => goodLetter(`Filed ${n}`)))));
    const junk = many(12, (n) => save(thunderbird, `junk/${n}.eml`, junkLetter(`Saved ${n}`)));
    await upload(page, ".side.good [name=files]", [good]);
    await upload(page, ".side.junk [name=directory]", junk);
    await sees(page, "12 files", ".side.junk");
    expect(await page.run(() => document.querySelector("[name=directory]").webkitdirectory)).toBe(true);
    await page.click("[data-action=train]");
    await sees(page, "Messages read: 27. New to Chaff: 27.");
    await page.click("[data-action=train]");
    await sees(page, "Messages read: 27. New to Chaff: 0.");
    expect(await taught()).toEqual({ good: 15, junk: 12 });
  });

  test("names a file that holds no mail", async () => {
    await trainingPageWithNothingChosen();
    await upload(page, ".side.good [name=files]", [save(thunderbird, "shopping.txt", "eggs and milk\n")]);
    await page.click("[data-action=train]");
    await sees(page, /holds no mail.*shopping\.txt/, "[role=alert]");
  });

  test("asks what a folder from the menu holds, and learns that folder alone", async () => {
    const folderId = await fillLocalFolder(
      thunderbird,
      "Old offers",
      many(5, (n) => junkLetter(`Old ${n}`)),
    );
    await page.call("resetDatabase");
    await open(thunderbird, `training?folder=${encodeURIComponent(folderId)}`);
    await sees(page, "What is in Old offers");
    await page.click("[data-action=junk]");
    await expect.poll(taught).toEqual({ good: 0, junk: 5 });
  });

  test("shows its progress, can be cancelled, and goes on when the tab is closed", async () => {
    await fillLocalFolder(
      thunderbird,
      "Large",
      many(1000, (n) => goodLetter(`Large ${n}`)),
    );
    await trainingPageWithNothingChosen();
    await page.click(".side.good [data-action=folders]");
    await page.click("dialog label", "Large");
    await confirm(page);
    // A click from outside might come after the end, so the page presses Cancel as soon as it shows.
    await page.run(() => {
      const observer = new MutationObserver(() => {
        const cancel = document.querySelector(".job:has(progress) [data-action=cancel-job]");
        if (!cancel) return;
        observer.disconnect();
        cancel.click();
      });
      observer.observe(document.body, { childList: true, subtree: true });
    });
    await page.click("[data-action=train]");
    await sees(page, "Training was cancelled");

    await page.click("[data-action=train]");
    await page.close();
    await open(thunderbird, "training");
    await sees(page, "Messages read: 1,000.");
    expect(await taught()).toEqual({ good: 1000, junk: 0 });
  });
});

test("training names the messages that Chaff still disagrees about", async () => {
  const twins = () =>
    many(12, (n) => letter({ subject: `<b>Twin</b> ${n}`, body: "The same on both sides." }));
  const good = await fillLocalFolder(thunderbird, "Left", twins());
  const junk = await fillLocalFolder(thunderbird, "Right", twins());
  await open(thunderbird, "training");
  const { result } = await page.job("train", training([good], [junk]));
  expect(result.errors).toBeGreaterThan(0);
  await sees(page, `disagrees about ${result.errors} message`);
  await page.run(() => document.querySelector(".disputed").setAttribute("open", ""));
  const named = await texts(page, ".disputed li");
  expect(named).toEqual(
    many(result.errors, () => expect.stringMatching(/^<b>Twin<\/b> \d+ (Left|Right) · sender@/)),
  );
});
