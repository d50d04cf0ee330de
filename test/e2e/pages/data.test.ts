import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { addDemoAccount } from "../../demo/demo-account";
import { many } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { choose, confirm, download, install, open, save, sees, texts, upload } from "./pages";

let thunderbird;
let page;
let folders;

const taught = async () => (await page.call("status")).taught;

async function train() {
  await page.job("train", training([folders.Archives], [folders.Junk]));
}

/** Opens the preview of another filter's file, which has these counts from three offers and two letters. */
async function importCounts(counts) {
  const vocabulary = { ...counts.offers, ...counts.letters };
  const sum = (each) => Object.values(each).reduce((total, count) => total + count);
  const file = {
    categories: { offers: true, letters: true },
    docCount: { offers: 3, letters: 2 },
    totalDocuments: 5,
    vocabulary,
    vocabularySize: Object.keys(vocabulary).length,
    wordCount: { offers: sum(counts.offers), letters: sum(counts.letters) },
    wordFrequencyCount: counts,
    options: {},
  };
  await open(thunderbird, "data");
  await upload(page, "[name=import]", [save(thunderbird, "other.json", JSON.stringify(file))]);
}

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  folders = await addDemoAccount(thunderbird);
  page = await install(thunderbird);
  // These tests count lessons, and the demo's inbox holds mail that Chaff would learn by itself.
  await page.call("changeSettings", { learnQuietly: false });
});

afterAll(() => thunderbird?.stop());

describe("the dictionary", () => {
  test("lists, sorts, plots and exports words while they are kept, and erases them after asking", async () => {
    const words = () => texts(page, ".word-table tbody td:last-child");
    await open(thunderbird, "words");
    await page.click("[name=keepWords]");
    await sees(page, "No words yet");
    await train();
    await expect.poll(async () => Number.parseInt((await words())[0], 10)).toBeGreaterThan(90);
    await page.click("[data-sort=probability]");
    await expect.poll(async () => Number.parseInt((await words())[0], 10)).toBeLessThan(10);
    await expect.poll(() => texts(page, ".chart .column i")).not.toEqual([]);
    expect(readFileSync(await download(thunderbird, page, "[data-action=export]"), "utf8")).toContain(
      "guaranteed",
    );

    await page.click("[name=keepWords]");
    await confirm(page);
    await expect.poll(words).toEqual([]);
    expect((await page.call("dictionary", { search: "", limit: 10 })).rows).toEqual([]);
  });
});

describe("backup and import", () => {
  let backup;

  beforeAll(async () => {
    await train();
    await page.call("saveRules", { rules: [{ field: "subject", contains: "poker", target: "junk" }] });
    backup = await download(thunderbird, await open(thunderbird, "data"), "[data-action=backup]");
  });

  test("a saved backup is previewed, restored after a reset, and the import undone", async () => {
    const rules = await page.call("rules");
    await page.click("summary", "Advanced");
    await page.click("[data-action=reset]");
    await confirm(page);
    await upload(page, "[name=import]", [backup]);
    await expect
      .poll(() => texts(page, "dialog tbody tr"))
      .toEqual(expect.arrayContaining(["Good mail 120 0 120", "Junk 100 0 100"]));
    expect(await taught()).toEqual({ good: 0, junk: 0 });
    await page.click("dialog [value=replace]");
    await confirm(page);
    expect(await taught()).toEqual({ good: 120, junk: 100 });
    expect(await page.call("rules")).toEqual(rules);

    await sees(page, "Last import");
    await page.click("[data-action=undo-import]");
    await confirm(page);
    expect(await taught()).toEqual({ good: 0, junk: 0 });
  });

  test("a file that is cut short is named, and opens no preview", async () => {
    await open(thunderbird, "data");
    await upload(page, "[name=import]", [
      save(thunderbird, "half.gz", readFileSync(backup).subarray(0, 2000)),
    ]);
    await sees(page, /cut short.*half\.gz/, ".feedback");
    expect(await page.text("dialog")).toBeNull();
  });

  test("another filter's categories must be assigned before they are imported", async () => {
    await importCounts({ offers: { jackpot: 3 }, letters: { agenda: 2 } });
    await choose(page, "[name=category-offers]", "Junk");
    expect(await page.run(() => document.querySelector("dialog [type=submit]").disabled)).toBe(true);
    await choose(page, "[name=category-letters]", "Good mail");
    await confirm(page);
    await sees(page, /other\.json[\s\S]*2 good and 3 junk/, "[data-role=imported]");
  });

  test("an export for sharing is added as a shared database, updated and removed", async () => {
    await train();
    await open(thunderbird, "data");
    const shared = await download(thunderbird, page, "[data-action=export-shared]");
    await upload(page, "[name=share]", [shared]);
    await confirm(page);
    await sees(page, "Shared Chaff database", "[data-role=shared]");
    await upload(page, "[data-role=shared] [name=update]", [
      save(thunderbird, "newer.gz", readFileSync(shared)),
    ]);
    await confirm(page);
    await expect.poll(() => texts(page, "[data-role=shared] h3")).toEqual(["newer.gz"]);
    await page.click("[data-role=shared] [data-action=remove]");
    await confirm(page);
    await expect.poll(() => texts(page, "[data-role=shared]")).toEqual([]);
    expect(await taught()).toEqual({ good: 120, junk: 100 });
  });

  test("pruning says what it removed", async () => {
    // Too few to pass the limit of 1 MB, at which Chaff prunes by itself, but more than an import's share of that.
    const words = many(20_000, (n) => `word${n.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`);
    const counts = Object.fromEntries(words.map((word, n) => [word, 1 + (n % 3)]));
    await page.call("resetDatabase");
    await page.call("changeSettings", { sizeLimitMb: 1 });
    await importCounts({ offers: counts, letters: { agenda: 2 } });
    await choose(page, "[name=category-offers]", "Junk");
    await choose(page, "[name=category-letters]", "Good mail");
    await confirm(page);
    await sees(page, "other.json", "[data-role=imported]");
    const before = await page.call("database");

    // Advanced is open, as an import is in use.
    await page.click("[data-action=prune]");
    await sees(page, "Clues removed", ".feedback");
    const removed = before.entries - (await page.call("database")).entries;
    expect(removed).toBeGreaterThan(1000);
    expect(await page.text(".feedback")).toContain(`Clues removed: ${removed.toLocaleString("en")}.`);
  });
});
