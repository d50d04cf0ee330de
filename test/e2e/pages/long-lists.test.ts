import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { many } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { choose, confirm, download, install, open, save, sees, texts, type, upload } from "./pages";

const ROW = "[role=option]";
const SELECTED = "[aria-selected=true]";
const MOST_ROWS_DRAWN = 100;

let thunderbird;
let page;

const rowsDrawn = async () => (await texts(page, ROW)).length;

/** Runs in the page, and writes straight to the store: filtering this much mail would take minutes. */
async function addHistory(first, count) {
  const opening = indexedDB.open("chaff");
  await new Promise((resolve) => opening.addEventListener("success", resolve));
  const transaction = opening.result.transaction("history", "readwrite");
  for (let n = first; n < first + count; n++) {
    const isJunk = n % 1000 === 0;
    const rating = isJunk ? (n === 20_000 ? 91 : 99) : 2;
    const verdict = isJunk ? "junk" : "good";
    const row = {
      time: Date.now(),
      sender: `desk${n}@office.test`,
      subject: `Letter ${n}.`,
      rating,
      verdict,
    };
    const rest = {
      reason: { kind: "model" },
      bucketId: null,
      deeds: [],
      movedTo: null,
      taught: null,
      taughtBucketId: null,
      problem: null,
    };
    transaction.objectStore("history").add({ ...row, ...rest, ...(isJunk && { certainty: rating }) });
  }
  await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  opening.result.close();
}

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  page = await install(thunderbird);
});

afterAll(() => thunderbird?.stop());

describe("a history of 50,000 rows", () => {
  beforeAll(() => page.run(addHistory, 1, 50_000));

  test("draws only the rows in view, wherever it is scrolled", async () => {
    await open(thunderbird, "history");
    await sees(page, "50,000 messages", ".tally");
    await sees(page, "Letter 50000.", ROW);
    await page.run(() => {
      const list = document.querySelector("[role=listbox]");
      list.scrollTop = list.scrollHeight / 2;
    });
    await sees(page, "Letter 25000.", "[aria-posinset='25001']");
    expect(await rowsDrawn()).toBeLessThan(MOST_ROWS_DRAWN);
  });

  test("reaches its ends from the keyboard, and selects rows that were never drawn", async () => {
    await open(thunderbird, "history");
    await page.click(ROW, "Letter 49999.");
    await page.press("End");
    await sees(page, "Letter 1.", SELECTED);
    await page.press("Shift+PageUp");
    await sees(page, /^\d\d? messages selected/, ".tally");
    await type(page, "[type=search]", "desk12");
    await sees(page, /^1,111 messages$/, ".tally");
    await page.run(() => document.querySelector("[role=listbox]").focus());
    await page.press("Control+a");
    await sees(page, "1,111 messages selected", ".tally");
    expect(await rowsDrawn()).toBeLessThan(MOST_ROWS_DRAWN);
  });

  test("puts the least certain junk first, and finds one message by its sender", async () => {
    await open(thunderbird, "history?show=junk");
    await sees(page, "Letter 20000.", ROW);
    await choose(page, "[name=show]", "All mail");
    await type(page, "[type=search]", "desk31415@");
    await expect.poll(() => texts(page, ROW)).toEqual([expect.stringContaining("Letter 31415.")]);
  });

  test("keeps the selection on its message when new mail comes in above it", async () => {
    await open(thunderbird, "history");
    await page.click(ROW, "Letter 49998.");
    await page.run(addHistory, 50_001, 2);
    // Any change to the history has the background announce it.
    await page.call("changeSettings", { historyDays: 30 });
    await sees(page, "Letter 50002.", ROW);
    await expect.poll(() => texts(page, SELECTED)).toEqual([expect.stringContaining("Letter 49998.")]);
    await page.press("ArrowDown");
    await sees(page, "Letter 49997.", SELECTED);
  });
});

describe("the sender lists", () => {
  test("take typed and pasted entries, show their origin, and name the lines not understood", async () => {
    await open(thunderbird, "deny-list");
    await sees(page, "This list is empty");
    await type(page, "[name=addresses]", "@Pest.test\n");
    await sees(page, /@pest\.test\s+Added by you/, ROW);
    await page.press(..."one@x.test", "Shift+Enter", ..."<b>no</b>", "Shift+Enter", ..."Two <two@x.test>");
    await page.click("[data-action=add]");
    await sees(page, "Line 2: <b>no</b>", "[role=alert]");
    await sees(page, "3 entries", ".tally");
    await page.click(ROW, "one@x.test");
    await page.press("Delete");
    await sees(page, "2 entries", ".tally");
    expect(await page.text("[role=listbox]")).not.toContain("one@x.test");
  });

  test("import, search, draw a window of, and export 20,000 entries", async () => {
    const addresses = many(20_000, (n) => `member${String(n).padStart(5, "0")}@club.test`);
    const path = save(
      thunderbird,
      "members.csv",
      `Name;E-mail\n${addresses.map((address) => `Member;${address}`).join("\n")}`,
    );
    await open(thunderbird, "allow-list");
    await upload(page, "[name=list]", [path]);
    await sees(page, "20,000 entries", ".tally");
    await page.click(ROW);
    await page.press("End");
    await sees(page, "@club.test", `${SELECTED}[aria-posinset='20000']`);
    expect(await rowsDrawn()).toBeLessThan(MOST_ROWS_DRAWN);

    const exported = readFileSync(await download(thunderbird, page, "[data-action=export]"), "utf8");
    expect(exported.match(/member\d+@club\.test/g).sort()).toEqual(addresses);

    await type(page, "[type=search]", "member123");
    await sees(page, /^100 entries/, ".tally");
    await page.run(() => document.querySelector("[role=listbox]").focus());
    await page.press("Control+a");
    await sees(page, "Remove", "[data-action=remove]:enabled");
    await page.press("Delete");
    await sees(page, "Remove 100 entries", "dialog");
    await confirm(page);
    await sees(page, "Nothing matches your search.");
    expect((await page.call("listEntries", { list: "allow", search: "", offset: 0, limit: 1 })).total).toBe(
      19_900,
    );
  });
});
