import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { Thunderbird } from "../../support/thunderbird";
import { emlx, tarOf, zipOf } from "../../unit/formats/mail-files/samples";
import { flaws, install, open, save, sees, texts, upload } from "./pages";

let thunderbird;
let page;

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  page = await install(thunderbird);
});

afterAll(() => thunderbird?.stop());

const listed = async (list) =>
  (await page.call("listEntries", { list, search: "", offset: 0, limit: 99 })).rows.map(
    ({ pattern }) => pattern,
  );

test("gzipped SpamAssassin settings give each list its own senders, and show the other lines", async () => {
  const settings =
    "whitelist_from ann@example.org *@shop.example\nblacklist_from crook@example.net\nwhitelist_from news-*@example.com\n";
  const path = save(thunderbird, "user_prefs.gz", gzipSync(settings));
  await upload(await open(thunderbird, "allow-list"), "[name=list]", [path]);
  await expect
    .poll(() => texts(page, ".lines li"))
    .toEqual(["Line 2: blacklist_from crook@example.net", "Line 3: whitelist_from news-*@example.com"]);
  expect(await flaws(page)).toEqual([]);
  await upload(await open(thunderbird, "deny-list"), "[name=list]", [path]);
  await expect.poll(() => listed("deny")).toEqual(["crook@example.net"]);
  expect(await listed("allow")).toEqual(["@shop.example", "ann@example.org"]);

  await upload(page, "[name=list]", [
    save(thunderbird, "contacts.xlsx", zipOf({ "xl/workbook.xml": "a@b.test" })),
  ]);
  await sees(page, /Save the addresses as CSV.*contacts\.xlsx/, ".feedback");
});

test("training reads archives, .emlx and joined messages, and names what it cannot read", async () => {
  const named = (letters, folder) => Object.fromEntries(letters.map((text, n) => [`${folder}/${n}`, text]));
  const outlook = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.alloc(600)]);
  const good = [
    save(
      thunderbird,
      "kept.zip",
      zipOf({
        ...named(
          many(12, (n) => goodLetter(`Zip ${n}`)),
          "mail",
        ),
        "old.msg": outlook,
      }),
    ),
    save(thunderbird, "1.emlx", emlx(goodLetter("Apple"))),
    save(thunderbird, "joined.eml", many(3, (n) => goodLetter(`Joined ${n}`)).join("")),
  ];
  const maildir = await tarOf(
    named(
      many(14, (n) => junkLetter(`Tar ${n}`)),
      "Junk/cur",
    ),
  );
  await open(thunderbird, "training");
  await upload(page, ".side.good [name=files]", good);
  await upload(page, ".side.junk [name=files]", [save(thunderbird, "junk.tgz", gzipSync(maildir))]);
  await sees(page, "junk.tgz");
  await page.click("[data-action=train]");
  await sees(page, /Outlook’s own formats.*kept\.zip\/old\.msg/);
  expect((await page.call("status")).taught).toEqual({ good: 16, junk: 14 });
});
