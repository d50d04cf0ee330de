// One database for both front ends.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fillLocalFolder, messagesIn } from "../support/accounts";
import { CHAFF, mbox } from "../support/command";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { docOf, docxOf, run } from "../support/documents";
import { GTUBE, goodLetter, many, WORDS } from "../support/letters";
import { endlessPdf, pdfBomb, pdfOf, withPdf } from "../support/pdfs";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { download, install, open, sees, upload } from "./pages/pages";

const probes = corpus(400, 420).map(({ raw }) => raw);
let thunderbird;
let page;
let probeIds;
let inboxId;
let junkId;

const inProfile = (name) => join(thunderbird.profile, name);
const chaff = (args, input?) => execFileSync(CHAFF, ["-d", inProfile("chaffdb"), ...args], { input });

async function expectSameRatings() {
  const ratings = [];
  for (const id of probeIds)
    ratings.push((await page.call("explain", { target: { messageIds: [id] } })).rating);
  expect(new Set(ratings).size).toBeGreaterThan(3);
  expect(probes.map((raw) => JSON.parse(chaff(["--json"], raw)).rating)).toEqual(ratings);
  return ratings;
}

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  const folderId = await fillLocalFolder(thunderbird, "Sample", probes);
  inboxId = await fillLocalFolder(thunderbird, "Inbox", []);
  junkId = await fillLocalFolder(thunderbird, "Junk", []);
  await install(thunderbird);
  page = await open(thunderbird, "data");
  const listed = async (id) => (await browser.messages.list(id)).messages.map((each) => each.id);
  probeIds = await page.run(listed, folderId);
});

afterAll(() => thunderbird?.stop());

test("a backup of the add-on gives the command the same ratings, and the reverse after more training", async () => {
  const first = corpus(0, 200);
  const good = await fillLocalFolder(thunderbird, "Wanted", goodOf(first));
  const junk = await fillLocalFolder(thunderbird, "Unwanted", junkOf(first));
  await page.job("train", training([good], [junk]));
  chaff(["-R", await download(thunderbird, page, "[data-action=backup]")]);
  const before = await expectSameRatings();

  const second = corpus(200, 400);
  for (const [name, messages] of Object.entries({ junk: junkOf(second), good: goodOf(second) }))
    fs.writeFileSync(inProfile(name), mbox(messages.map((raw) => raw.toString("latin1"))), "latin1");
  chaff(["-T", inProfile("junk"), inProfile("good")]);
  chaff(["-D", inProfile("backup.gz")]);
  await upload(page, "[name=import]", [inProfile("backup.gz")]);
  await sees(page, "Good mail", "dialog");
  await page.call("confirmImport", { mode: "replace" });
  expect(await expectSameRatings()).not.toEqual(before);
});

test("a message with documents gives both the same tokens, also after one that is stuck or unpacks to too much", async () => {
  const offer = pdfOf([WORDS.junk, "second page"], { link: "https://lucky-draw.example/claim" });
  const words = [docxOf([run("Bücher")], { link: "https://lucky-draw.example/" }), docOf("jack", "pot")];
  const messages = [[offer], [endlessPdf("stuck"), offer], [pdfBomb("burst"), offer], words].map((pdfs) =>
    withPdf(goodLetter("Enclosed", { body: "ꜱᴇᴇ the file" }), ...pdfs),
  );
  const folderId = await fillLocalFolder(thunderbird, "Documents", messages);
  const ids = await page.run(
    async (id) => (await browser.messages.list(id)).messages.map((each) => each.id),
    folderId,
  );
  const names = (tokens) => tokens.map(({ kind, header, text }) => `${kind}:${header ?? ""}:${text}`).sort();
  expect(ids).toHaveLength(4);
  for (const [index, id] of ids.entries()) {
    const { evidence } = await page.call("explain", { target: { messageIds: [id] } });
    expect(names(evidence)).toEqual(names(JSON.parse(chaff(["-O", "--json"], messages[index])).tokens));
    expect(names(evidence)).toEqual(expect.arrayContaining(["word::jackpot", "link::lucky-draw.example"]));
  }
});

test("new mail is filed while the messages that came with it still wait for a stuck reader", async () => {
  const junkNamed = (subject) => goodLetter(subject, { body: GTUBE });
  const stuck = many(3, () => withPdf(junkNamed("Stuck"), endlessPdf("stuck")));
  await fillLocalFolder(thunderbird, "Inbox", [...stuck, junkNamed("Plain")], { read: false });
  const subjectsIn = async (id) => (await messagesIn(thunderbird, id)).map(({ subject }) => subject);
  await expect.poll(() => subjectsIn(junkId)).toContain("Plain");
  expect(await subjectsIn(inboxId)).toContain("Stuck");
  await expect.poll(() => subjectsIn(inboxId)).toEqual([]);
});
