// Blocking and unsubscribing. This Thunderbird tells its true version, so Chaff uses its word for junk.
import { beforeAll, describe, expect, test } from "vitest";
import { select } from "../../support/accounts";
import { standInBrowser } from "../../support/browser";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { Page } from "../../support/page";
import { chooseFromMenu } from "../../support/user";
import { until } from "../../support/waiting";
import { flaws, open, sees, texts } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile({ preferences: { "general.useragent.override": undefined } });
const DAY = 86_400_000;

function confirmed(from, { result = "pass", headers = [] } = {}) {
  const check = `Authentication-Results: mx.home.test; dmarc=${result} header.from=${/@([^>]*)/.exec(from)[1]}`;
  return {
    from,
    headers: [
      check,
      "Received: from out.test (out.test [192.0.2.7]) by mx.home.test with ESMTPS",
      ...headers,
    ],
  };
}

async function blockDialog() {
  const dialog = new Page(chaff.thunderbird, "ui/block/block.html");
  await until(() => dialog.text("[data-action=block]:enabled"), "the choices and their counts");
  return dialog;
}

async function close(dialog, action) {
  await dialog.run(
    (query) => void setTimeout(() => document.querySelector(query).click()),
    `[data-action=${action}]`,
  );
  await dialog.close();
}

let account, bar;
beforeAll(async () => {
  account = await chaff.account("senders");
  bar = new MessageBar(chaff.thunderbird);
});

describe("Block…", () => {
  test("in the bar, which uses Thunderbird's own word, offers what fits, and the block holds", async () => {
    await chaff.filtered(account, [
      junkLetter("Junk <b>prize</b>", { from: '"Prize <i>Desk</i>" <a@mail.lucky.bond>' }),
    ]);
    await chaff.subjectsIn(account.junk);
    await select(chaff.thunderbird, account.junk, ["Junk <b>prize</b>"]);
    const word = await chaff.thunderbird.run(
      (id) => folderAt(id).localizedName ?? folderAt(id).prettyName,
      account.junk,
    );
    await expect.poll(() => bar.text()).toMatch(new RegExp(`^${word}\\..* Not ${word.toLowerCase()} Block…`));
    await bar.click("block");
    const dialog = await blockDialog();
    await sees(dialog, "Junk <b>prize</b>");
    expect((await texts(dialog, "fieldset .choice")).map((text) => text.split(" This would")[0])).toEqual([
      "The address a@mail.lucky.bond",
      "Every address at mail.lucky.bond",
      "The domain lucky.bond, and all below it",
      "Every domain that ends in .bond",
      "The name “prize <i>desk</i>”, whatever the address",
    ]);
    expect(await flaws(dialog)).toEqual([]);
    await dialog.click("[value=suffix]");
    await dialog.click("[data-action=block]");
    await sees(dialog, "@*.bond is on your deny-list now.");
    await close(dialog, "close");
    expect(await chaff.filtered(account, [goodLetter("Next", { from: "b@other.bond" })])).toMatchObject([
      { reason: { list: "deny", pattern: "@*.bond" }, deeds: expect.arrayContaining(["moved"]) },
    ]);
  });

  test("in the menu tells the cost, warns of a shared domain, and clears the inbox until it is undone", async () => {
    const pest = many(2, (n) => goodLetter(`Pest ${n}`, { from: "Pest <pest@gmail.com>" }));
    await chaff.filtered(account, [...pest, goodLetter("Friend", { from: "friend@gmail.com" })]);
    await chaff.call("addToList", { list: "allow", input: "pest@gmail.com" });
    await select(chaff.thunderbird, account.inbox, ["Pest 0"]);
    await chooseFromMenu(chaff.thunderbird, "message", "Block…");
    const dialog = await blockDialog();
    await dialog.click("[value=domain]");
    await sees(dialog, /gmail\.com, and all below it\s+This would have hit 2 of your 32 good messages/);
    await sees(dialog, /Many people send from there[\s\S]*Block anyway/);
    await dialog.click("[value=address]");
    await dialog.click("label", "Also move 2 such messages");
    await dialog.click("[data-action=block]");
    await sees(dialog, /Moved 2 messages to (Junk|Spam)/);
    await close(dialog, "close");
    expect(await chaff.subjectsIn(account.inbox)).toEqual(["Friend"]);
    expect([await chaff.listed("allow"), await chaff.taught()]).toEqual([[], { good: 30, junk: 30 }]);

    await chaff.subjectsIn(account.junk);
    await select(chaff.thunderbird, account.inbox, ["Friend"]);
    await chooseFromMenu(chaff.thunderbird, "message", "Undo the list change for pest@gmail.com");
    await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual(["Friend", "Pest 0", "Pest 1"]);
    expect([await chaff.listed("allow"), await chaff.listed("deny")]).toEqual([
      ["pest@gmail.com"],
      ["@*.bond"],
    ]);
  });

  test("on a contact form's message offers its writer, and spares the others who used the form", async () => {
    const byForm = (subject, writer) =>
      goodLetter(subject, confirmed("Studio <www@studio.test>", { headers: [`Reply-To: ${writer}`] }));
    await chaff.filtered(account, [byForm("Ranking", "max@rank.test"), byForm("Enquiry", "bo@lund.test")]);
    await select(chaff.thunderbird, account.inbox, ["Ranking"]);
    await chooseFromMenu(chaff.thunderbird, "message", "Block…");
    const dialog = await blockDialog();
    await sees(
      dialog,
      /The address max@rank\.test[\s\S]*The address www@studio\.test[\s\S]*Also move 1 such/,
    );
    await dialog.run(() => {
      const box = document.querySelector("[name=clearInbox]");
      if (!box.checked) box.click();
    });
    await dialog.click("[data-action=block]");
    await sees(dialog, /Moved 1 message to (Junk|Spam)/);
    await close(dialog, "close");
    expect(await chaff.subjectsIn(account.inbox)).toEqual(["Enquiry", "Friend", "Pest 0", "Pest 1"]);
    expect(await chaff.filtered(account, [byForm("Again", "max@rank.test")])).toMatchObject([
      { reason: { list: "deny", pattern: "max@rank.test" } },
    ]);
  });
});

describe("Unsubscribe", () => {
  const leaving = (link) => [`List-Unsubscribe: ${link}`];
  const weekly = (subject) =>
    goodLetter(
      subject,
      confirmed("Weekly <news@weekly.test>", {
        headers: leaving("<mailto:x@weekly.test>, <https://leave.weekly.test/u?1>"),
      }),
    );

  test("lists the newsletters with what came and what was read, and opens the sender's page", async () => {
    const opened = await standInBrowser(chaff.thunderbird);
    chaff.dovecot.deliver(account.user, [weekly("Week 0")], { read: true });
    await chaff.filtered(account, [
      ...many(3, (n) => weekly(`Week ${n + 1}`)),
      ...many(2, (n) =>
        goodLetter(
          `Club ${n}`,
          confirmed("club@club.test", {
            headers: leaving("<mailto:leave+7@club.test?subject=Bye%20now&bcc=x@y.test>"),
          }),
        ),
      ),
      goodLetter("Unconfirmed", { from: "shop@shop.test", headers: leaving("<https://shop.test/u>") }),
      junkLetter("Bait", confirmed("bait@bait.test", { headers: leaving("<https://bait.test/u>") })),
    ]);
    const page = await open(chaff.thunderbird, "newsletters");
    await expect
      .poll(() => texts(page, ".newsletters [role=option]"))
      .toEqual([
        expect.stringMatching(
          /^Weekly .* Came: 4 · Read: 1 Opens leave\.weekly\.test in your browser Unsubscribe$/,
        ),
        expect.stringMatching(/Came: 2 · Read: 0 Prepares a message to leave\+7@club\.test Unsubscribe$/),
        expect.stringMatching(/^shop@shop\.test .* No confirmed way to unsubscribe$/),
      ]);
    expect(await flaws(page)).toEqual([]);
    await page.click("[data-action=unsubscribe]");
    await expect.poll(opened).toEqual(["https://leave.weekly.test/u?1"]);
    await sees(page, "You chose to unsubscribe on");

    await chaff.subjectsIn(account.junk);
    for (const subject of ["Bait", "Unconfirmed"]) {
      const target = { historyIds: [(await chaff.entry(subject)).id] };
      await expect(chaff.call("unsubscribe", { target })).rejects.toThrow("cannotUnsubscribe");
    }
  });

  test("in the panel prepares a message, and sends nothing", async () => {
    await select(chaff.thunderbird, account.inbox, ["Club 0"]);
    const panel = await Page.panel(chaff.thunderbird);
    await sees(panel, /Block…[\s\S]*Prepares a message to leave\+7@club\.test/);
    await panel.click("[data-action=unsubscribe]");
    const draft = () => {
      const composer = Services.wm.getMostRecentWindow("msgcompose");
      if (!composer?.composeEditorReady) return null;
      const { to, bcc, subject } = composer.GetComposeDetails();
      return { to, bcc, subject, from: composer.gCurrentIdentity.email };
    };
    await expect
      .poll(() => chaff.thunderbird.run(draft))
      .toEqual({ to: "leave+7@club.test", bcc: "", subject: "Bye now", from: "senders@home.test" });
    await expect.poll(() => chaff.call("unsubscriptions")).toHaveLength(2);
    await chaff.thunderbird.run(() => Services.wm.getMostRecentWindow("msgcompose").close());
  });

  test("offers to block a sender who still sends two weeks later", async () => {
    await chaff.filtered(account, [weekly("Soon after")]);
    const entries = await chaff.call("unsubscriptions");
    expect(entries.map(({ laterMessageId }) => laterMessageId)).toEqual([null, null]);
    await chaff.putMeta("unsubscribed", [{ ...entries[0], time: Date.now() - 14 * DAY }]);
    await chaff.filtered(account, [goodLetter("A receipt", confirmed("Weekly <news@weekly.test>"))]);
    expect(await chaff.call("unsubscriptions")).toMatchObject([{ laterMessageId: null }]);

    await chaff.filtered(account, [weekly("Still here")]);
    const page = await open(chaff.thunderbird, "overview");
    await page.click(".still-coming [data-action=block]");
    const dialog = await blockDialog();
    await dialog.click("[data-action=block]");
    await sees(dialog, "news@weekly.test is on your deny-list now.");
    await close(dialog, "close");
    await expect.poll(() => page.text(".still-coming")).toBeNull();
  });
});

test("once Chaff is trained, Get started is a tab of Training, and sharing is under Advanced", async () => {
  let page = await open(chaff.thunderbird, "welcome");
  await expect.poll(() => texts(page, "[aria-current=page]")).toEqual(["Training", "Get started"]);
  expect(await page.text(".sidebar")).not.toMatch("Get started");
  page = await open(chaff.thunderbird, "data");
  await sees(page, "Advanced");
  expect(await page.text()).not.toMatch(/Share training|another filter/);
  await page.click("summary");
  await sees(page, /Import from another filter[\s\S]*Share training/);
  expect(chaff.errors).toEqual([]);
});
