import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { addDemoAccount } from "../../demo/demo-account";
import { Thunderbird } from "../../support/thunderbird";
import { choose, confirm, download, flaws, install, open, sees, texts, type } from "./pages";

let thunderbird;
let page;
let folders;

const settings = () => page.call("settings");
const taught = async () => (await page.call("status")).taught;
const isGranted = (name) =>
  page.run((permission) => browser.permissions.contains({ permissions: [permission] }), name);

function save(name, content) {
  const path = join(thunderbird.profile, name);
  writeFileSync(path, content);
  return path;
}

async function train() {
  const side = (folderId) => ({ folderIds: [folderId], files: [] });
  await page.job("train", {
    good: side(folders.Archives),
    junk: side(folders.Junk),
    skipUnreadInbox: true,
    allowSenders: false,
  });
}

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  folders = await addDemoAccount(thunderbird);
  page = await install(thunderbird);
});

afterAll(() => thunderbird?.stop());

describe("settings", () => {
  test("apply at once", async () => {
    const before = await settings();
    await open(thunderbird, "settings");
    await page.click("[name='junkActions.markRead']");
    await page.click("[name='junkActions.tag']");
    await page.click("label", "Allow people I write to");
    await page.run(() => document.querySelector("[name=junkThreshold]").focus());
    await page.press("ArrowRight");
    await page.click("summary", "Advanced");
    await type(page, "[name=minimumTokens]", "14\n");
    await type(page, "[name=trapAddresses]", "Old@home.example\nbait@home.example");
    await page.press("Tab");
    await expect.poll(settings).toEqual({
      ...before,
      junkActions: { ...before.junkActions, markRead: true, tag: true },
      allowRecipients: true,
      junkThreshold: before.junkThreshold + 1,
      minimumTokens: 14,
      trapAddresses: ["old@home.example", "bait@home.example"],
    });
    await page.click("[data-action=reset]");
    await confirm(page);
    expect(await settings()).toEqual(before);
    await expect.poll(() => page.run(() => document.querySelector("[name=minimumTokens]").value)).toBe("0");
  });

  test("refuse a bad value, say so, and leave the text to be mended", async () => {
    await open(thunderbird, "settings");
    await page.click("summary", "Advanced");
    await type(page, "[name=correctionWeight]", "99\n");
    expect(await page.run(() => document.querySelector(":user-invalid")?.name)).toBe("correctionWeight");
    await type(page, "[name=trapAddresses]", "nonsense");
    await page.press("Tab");
    await sees(page, "Trap addresses", ".feedback");
    expect(await page.run(() => document.querySelector("[name=trapAddresses]").value)).toBe("nonsense");
    expect((await settings()).trapAddresses).toEqual([]);
  });

  test("choose each account's folders", async () => {
    const accountId = folders.Inbox.split(":")[0];
    const within = `[data-account=${accountId}]`;
    await open(thunderbird, "settings");
    await page.click(`${within} [data-action=expand]`);
    await page.click(`${within} [data-action=watch]`);
    await page.click("dialog label", "Newsletters");
    await confirm(page);
    await sees(page, "Filters Inbox, Newsletters", within);
    await choose(page, `${within} [name=unsureFolderId]`, "Receipts");
    await page.click(`${within} [name=enabled]`);
    await expect
      .poll(async () => (await settings()).accounts[accountId])
      .toEqual({
        enabled: false,
        watchedFolderIds: [folders.Inbox, folders.Newsletters],
        junkFolderId: null,
        unsureFolderId: folders.Receipts,
      });
    await page.call("resetSettings");
  });

  test.each([
    ["addressBooks", "settings", "allowContacts", { allowContacts: true }],
    ["downloads", "data", "scheduled", { backupEveryDays: 7 }],
  ])(
    "ask for the %s permission when its feature is switched on",
    async (permission, route, name, expected) => {
      expect(await isGranted(permission)).toBe(false);
      await open(thunderbird, route);
      await page.click(`[name=${name}]`);
      await expect.poll(settings).toMatchObject(expected);
      expect(await isGranted(permission)).toBe(true);
      await page.call("resetSettings");
    },
  );
});

describe("buckets and rules", () => {
  const names = () => texts(page, ".items h3");

  test("buckets are made from folders, renamed, emptied and removed", async () => {
    await open(thunderbird, "buckets");
    await page.click("[data-action=from-folders]");
    for (const name of ["Receipts", "Work"]) await page.click("dialog label", name);
    await confirm(page);
    await sees(page, "Finished in");
    await sees(page, /Receipts[\s\S]*Learned from 30 messages/, ".items li");

    await page.click(".items li [data-action=edit]");
    await type(page, "dialog [name=name]", "Work\n");
    await sees(page, "Another bucket has that name", "dialog");
    await type(page, "dialog [name=name]", "Bills\n");
    await expect.poll(names).toEqual(["Bills", "Work"]);
    await page.click(".items li [data-action=empty]");
    await confirm(page);
    await sees(page, "Learned from 0 messages", ".items li");
    await page.click(".items li [data-action=remove]");
    await confirm(page);
    await expect.poll(names).toEqual(["Work"]);

    await page.click("[data-action=new]");
    await type(page, "dialog [name=name]", "Travel\n");
    await expect.poll(async () => (await names()).sort()).toEqual(["Travel", "Work"]);
  });

  test("rules are added, edited, reordered from the keyboard and removed", async () => {
    const order = async () => (await page.call("rules")).map(({ contains }) => contains);
    await open(thunderbird, "rules");
    await type(page, ".new-rule [name=contains]", "lottery\n");
    await type(page, ".new-rule [name=contains]", "casino\n");
    await choose(page, ".new-rule [name=field]", "From");
    await choose(page, ".new-rule [name=target]", "Work");
    await type(page, ".new-rule [name=contains]", "northworks\n");
    await expect.poll(order).toEqual(["lottery", "casino", "northworks"]);

    await page.click(".items li:last-child [data-action=up]");
    await expect.poll(order).toEqual(["lottery", "northworks", "casino"]);
    await page.press("Enter");
    await expect.poll(order).toEqual(["northworks", "lottery", "casino"]);
    await type(page, ".items li:last-child [name=contains]", "poker\n");
    await page.click(".items li:nth-child(2) [data-action=remove]");
    const work = (await page.call("buckets")).find(({ name }) => name === "Work");
    await expect
      .poll(() => page.call("rules"))
      .toEqual([
        { field: "from", contains: "northworks", target: work.id },
        { field: "subject", contains: "poker", target: "junk" },
      ]);
  });
});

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
    expect(await texts(page, ".chart .column i")).not.toEqual([]);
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
    backup = await download(thunderbird, await open(thunderbird, "data"), "[data-action=backup]");
  });

  test("a saved backup is previewed, restored after a reset, and the import undone", async () => {
    const rules = await page.call("rules");
    await page.click("summary", "Advanced");
    await page.click("[data-action=reset]");
    await confirm(page);
    await page.chooseFiles("[name=import]", [backup]);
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
    await page.chooseFiles("[name=import]", [save("half.gz", readFileSync(backup).subarray(0, 2000))]);
    await sees(page, /cut short.*half\.gz/, ".feedback");
    expect(await page.text("dialog")).toBeNull();
  });

  test("another filter's categories must be assigned before they are imported", async () => {
    const counts = { offers: { jackpot: 3 }, letters: { agenda: 2 } };
    const file = {
      categories: { offers: true, letters: true },
      docCount: { offers: 3, letters: 2 },
      totalDocuments: 5,
      vocabulary: { jackpot: 3, agenda: 2 },
      vocabularySize: 2,
      wordCount: { offers: 3, letters: 2 },
      wordFrequencyCount: counts,
      options: {},
    };
    await open(thunderbird, "data");
    await page.chooseFiles("[name=import]", [save("other.json", JSON.stringify(file))]);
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
    await page.chooseFiles("[name=share]", [shared]);
    await confirm(page);
    await sees(page, "Shared Chaff database", "[data-role=shared]");
    await page.chooseFiles("[data-role=shared] [name=update]", [save("newer.gz", readFileSync(shared))]);
    await confirm(page);
    await expect.poll(() => texts(page, "[data-role=shared] h3")).toEqual(["newer.gz"]);
    await page.click("[data-role=shared] [data-action=remove]");
    await confirm(page);
    await expect.poll(() => texts(page, "[data-role=shared]")).toEqual([]);
    expect(await taught()).toEqual({ good: 120, junk: 100 });
  });

  test("pruning says what it removed", async () => {
    await open(thunderbird, "data");
    await page.click("summary", "Advanced");
    await page.click("[data-action=prune]");
    await sees(page, /Clues removed: [\d,]+\./, ".feedback");
  });
});

test("every page is reached by its links, names its controls, and fits the window", async () => {
  await open(thunderbird, "welcome");
  const links = (selector) =>
    page.run((query) => [...document.querySelectorAll(query)].map(({ hash }) => hash), selector);
  const visited = [];
  for (const section of await links(".sidebar a")) {
    await page.click(`.sidebar [href='${section}']`);
    await sees(page, /\w/, `[data-page='${section.slice(1)}']`);
    for (const hash of new Set([section, ...(await links(".tabs a"))])) {
      await page.click(`[href='${hash}']`);
      await sees(page, /\w/, `[data-page='${hash.slice(1)}']`);
      await page.run(() =>
        [...document.querySelectorAll("details")].map((each) => each.toggleAttribute("open", true)),
      );
      expect(await flaws(page), hash).toEqual([]);
      visited.push(hash);
    }
  }
  expect(visited).toHaveLength(13);
});
