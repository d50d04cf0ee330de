import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { addDemoAccount } from "../../demo/demo-account";
import { Thunderbird } from "../../support/thunderbird";
import { choose, confirm, flaws, install, open, sees, texts, type } from "./pages";

let thunderbird;
let page;
let folders;

const settings = () => page.call("settings");
const isGranted = (name) =>
  page.run((permission) => browser.permissions.contains({ permissions: [permission] }), name);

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

  test("let the unsure threshold return with the junk slider, also after leaving the page", async () => {
    for (const [key, junkThreshold, unsureThreshold] of [
      ["Home", 1, 1],
      ["End", 100, 40],
    ]) {
      await open(thunderbird, "settings");
      await page.run(() => document.querySelector("[name=junkThreshold]").focus());
      await page.press(key);
      await expect.poll(settings).toMatchObject({ junkThreshold, unsureThreshold });
    }
    await page.call("resetSettings");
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
    await sees(page, "No rules yet");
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

  test("a double click removes one rule, which Undo brings back", async () => {
    const rules = await page.call("rules");
    await open(thunderbird, "rules");
    await page.doubleClick(".items [data-action=remove]", () =>
      sees(page, "the rule for “northworks”", "[data-action=undo]"),
    );
    expect(await texts(page, ".items li")).toHaveLength(1);
    await page.click("[data-action=undo]");
    await expect.poll(() => page.call("rules")).toEqual(rules);
  });

  test("removing a bucket says that its rules go too", async () => {
    await open(thunderbird, "buckets");
    await page.click(`.items li:nth-child(${(await names()).indexOf("Work") + 1}) [data-action=remove]`);
    await sees(page, "1 rule puts mail in this bucket, and will go too.", "dialog");
  });

  test("a list's rows hold large text, and its addresses stay in a narrow window", async () => {
    const look = (fontSize, width) =>
      thunderbird.run(
        (size, maxWidth) => {
          for (const group of ["x-western", "x-unicode"])
            Services.prefs.setIntPref(`font.minimum-size.${group}`, size);
          Object.assign(tabmail.currentTabInfo.browser.style, { maxWidth });
        },
        fontSize,
        width,
      );
    const clipping = () => {
      const [row, address] = ["[role=option]", "[role=option] .clip"].map((query) =>
        document.querySelector(query),
      );
      return [
        innerWidth,
        address.offsetHeight > 32,
        row.scrollHeight - row.clientHeight,
        address.scrollWidth - address.clientWidth,
      ];
    };
    await page.call("addToList", { list: "deny", input: "ann@deals.test" });
    await open(thunderbird, "deny-list");
    await sees(page, "ann@deals.test");
    await look(28, "480px");
    await expect.poll(() => page.run(clipping)).toEqual([480, true, 0, 0]);
    await look(0, "");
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
  expect(visited).toHaveLength(15);
});
