import { describe, expect, test } from "vitest";
import { fetchMail, messagesIn } from "../../support/accounts";
import { goodLetter, junkLetter, letter } from "../../support/letters";
import { until } from "../../support/waiting";
import { confirm, flaws, open, sees, texts, type } from "../pages/pages";
import { Setting, UNSURE } from "../setting";

const chaff = Setting.forFile();
const SPACE_BUTTON = "#spacesToolbarAddonsContainer button";
const MARKUP = "<img src=x> Doubt";

let account;

test("the toolbar icons stand out from a light ground and from a dark one", async () => {
  account = await chaff.account("overview");
  const contrasts = async () => {
    const luminance = (colour) =>
      [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => sum + weight * (colour[index] / 255) ** 2.2, 0);
    const { action, message_display_action } = browser.runtime.getManifest();
    const ratios = [];
    for (const { default_icon } of [action, message_display_action]) {
      const image = Object.assign(new Image(), { src: default_icon });
      await image.decode();
      for (const ground of ["#f0f0f4", "#27272a"]) {
        const context = new OffscreenCanvas(17, 16).getContext("2d");
        Object.assign(context, { fillStyle: ground }).fillRect(0, 0, 17, 16);
        context.drawImage(image, 0, 0, 16, 16);
        const at = (x, y) => luminance(context.getImageData(x, y, 1, 1).data) + 0.05;
        const pixels = Array.from({ length: 256 }, (_, index) => at(index % 16, index >> 4) / at(16, 0));
        ratios.push(pixels.filter((ratio) => Math.max(ratio, 1 / ratio) >= 3).length / 256);
      }
    }
    return ratios;
  };
  // The default icon is the one that the system theme shows, on a dark desktop too.
  for (const share of await chaff.page.run(contrasts)) expect(share).toBeGreaterThan(0.25);
});

describe("the overview", () => {
  test("opens from the spaces toolbar, which counts what waits, and tells what Chaff did", async () => {
    await chaff.filtered(account, [goodLetter("Fine"), junkLetter("Bad 1"), junkLetter("Bad 2")]);
    await chaff.call("changeSettings", { unsureThreshold: 1, junkThreshold: 100 });
    const second = letter({ subject: "Second doubt", from: "new@far.test", body: "zebra quartz violin" });
    await chaff.filtered(account, [UNSURE.letter(MARKUP), second]);
    await chaff.call("resetSettings");
    const badge = (query) => mainWindow.document.querySelector(query)?.textContent;
    await expect.poll(() => chaff.thunderbird.run(badge, SPACE_BUTTON)).toBe("2");

    await chaff.page.close();
    await chaff.thunderbird.run((query) => mainWindow.document.querySelector(query).click(), SPACE_BUTTON);
    const { page } = chaff;
    await until(() => page.text("[data-page=overview] .activity"), "the overview");
    await sees(page, "Chaff is working", ".health");
    await expect.poll(() => texts(page, ".activity dd")).toEqual(["1", "2", "2", "1", "2", "2"]);
    await sees(page, MARKUP, ".queue");
    expect(await flaws(page)).toEqual([]);
  });

  test("settles unsure mail in place, and counts the corrections", async () => {
    // The first answer must leave the other message unsure.
    await chaff.call("changeSettings", { unsureThreshold: 1, junkThreshold: 100 });
    const page = await open(chaff.thunderbird, "overview");
    await page.click("[data-waiting=unsure] [data-action=explain]");
    await sees(page, /Rating \d+ of 100/, ".reasons");
    await page.click("[data-waiting=unsure] [data-action=junk]");
    await expect.poll(() => texts(page, "[data-waiting=unsure] .subject")).toEqual([MARKUP]);
    await expect.poll(() => chaff.subjectsIn(account.junk)).toContain("Second doubt");
    await page.click("[data-waiting=unsure] [data-action=good]");
    await sees(page, "Nothing is waiting for you.");
    await sees(page, "Your corrections: 1 to good, 1 to junk", ".activity");

    await page.press("z");
    await expect.poll(() => texts(page, "[data-waiting=unsure] .subject")).toEqual([MARKUP]);
    await page.click("[data-waiting=unsure] [data-action=good]");
    await sees(page, "Nothing is waiting for you.");
    await open(chaff.thunderbird, "statistics");
    await expect.poll(() => texts(page, ".figures > div")).toContain("Junk missed 1");
    await chaff.call("resetSettings");
  });

  test("says so when Thunderbird's own filter is at work, but not when the server flags junk", async () => {
    chaff.dovecot.deliver(account.user, [goodLetter("Flagged by the server")]);
    await chaff.dovecot.imap(account.user, "SELECT INBOX", "STORE * +FLAGS (Junk)");
    await fetchMail(chaff.thunderbird, account.inbox);
    await until(() => chaff.entry("Flagged by the server"), "the flagged message");

    const both = await chaff.account("both", { ownFilter: true });
    const { id } = (await chaff.call("accounts")).find((each) => each.type === "local");
    const teachOwnFilter = async (folderId, classification) => {
      const plugin = folderAt(folderId).server.spamFilterPlugin.QueryInterface(Ci.nsIJunkMailPlugin);
      for (const header of [...folderAt(folderId).messages].slice(0, 15)) {
        await new Promise((onMessageClassified) =>
          plugin.setMessageClassification(header.folder.getUriForMsg(header), 0, classification, null, {
            onMessageClassified,
          }),
        );
      }
    };
    await chaff.thunderbird.run(teachOwnFilter, `${id}://Good`, 1);
    await chaff.thunderbird.run(teachOwnFilter, `${id}://Bad`, 2);
    // Chaff lets this one pass, so only the other filter can flag it.
    await chaff.call("addToList", { list: "allow", input: "shop@deals.test" });
    await chaff.deliver(both, [junkLetter("Prize twice", { from: "shop@deals.test" })]);

    const page = await open(chaff.thunderbird, "overview");
    await sees(page, "Thunderbird’s own filter seems to be still on for both.");
    await page.click("[data-action=own-filter-off]");
    await expect.poll(() => page.text()).not.toMatch("own filter");
  });
});

describe("a missing folder is created in a click, and used", () => {
  const subjectsIn = async (id) => (await messagesIn(chaff.thunderbird, id)).map(({ subject }) => subject);

  test("for the junk of a POP3 account, the junk that waits included", async () => {
    const pop = await chaff.account("pop", { type: "pop3" });
    await chaff.deliver(pop, [junkLetter("Homeless")]);
    const page = await open(chaff.thunderbird, "overview");
    await sees(page, "Chaff needs your attention", ".health");
    await page.click("[data-lacks=junk] [data-action=create-folder]");
    await sees(page, "Chaff is working", ".health");
    expect(await subjectsIn(pop.junk)).toEqual(["Homeless"]);
    expect(await page.text("[data-lacks]")).toBeNull();
  });

  test("for unsure mail, on an IMAP server", async () => {
    const page = await open(chaff.thunderbird, "settings");
    await page.click(`[data-account=${account.id}] [data-action=expand]`);
    await page.click(`[data-account=${account.id}] [data-action=create-folder]`);
    await sees(page, "The folder “Unsure” is ready.");
    await chaff.call("changeSettings", { unsureThreshold: 1, junkThreshold: 100 });
    await chaff.filtered(account, [
      letter({ subject: "Third", from: "new@elsewhere.test", body: "zebra quartz violin" }),
    ]);
    await expect.poll(() => chaff.dovecot.subjects(account.user, "Unsure")).toEqual(["Third"]);
    await chaff.call("resetSettings");
  });

  test("for a bucket", async () => {
    const page = await open(chaff.thunderbird, "buckets");
    await page.click("button", "New bucket");
    await type(page, "dialog [name=name]", "Bills");
    await page.click("dialog [data-action=create-folder]");
    await expect
      .poll(() => page.run(() => document.querySelector("[name=folder]").value))
      .toBe(account.folder("Bills"));
    await confirm(page);
    expect(await chaff.call("buckets")).toMatchObject([{ name: "Bills", folderId: account.folder("Bills") }]);
    expect(await chaff.call("createFolder", { accountId: account.id, name: "bills" })).toMatchObject({
      name: "Bills",
    });
    await expect(chaff.call("createFolder", { accountId: "nobody", name: "Bills" })).rejects.toThrow(
      "folderNotCreated",
    );
  });
});

test("a row of the history shows its full reasons in place, while its message exists", async () => {
  await chaff.filtered(account, [goodLetter("Soon gone"), junkLetter("Explained")]);
  await chaff.subjectsIn(account.junk);
  const page = await open(chaff.thunderbird, "history");
  await page.click("[role=option] .why");
  await sees(page, /^Explained\s+Junk\s+Rating \d+ of 100[\s\S]+Points to junk/, ".row-reasons");
  await page.click(".row-reasons [data-action=clues]");
  await sees(page, "Weight in good mail", ".row-reasons .all-clues");

  await chaff.dovecot.imap(account.user, "SELECT INBOX", "STORE 1:* +FLAGS (\\Deleted)", "EXPUNGE");
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual([]);
  await page.click("[role=option]", "Soon gone");
  await sees(page, "This message no longer exists", ".row-reasons");
  await page.press("?");
  await expect.poll(() => page.text(".row-reasons")).toBeNull();
  expect(chaff.errors).toEqual([]);
});
