import { expect, test } from "vitest";
import { goodLetter, junkLetter } from "../../support/letters";
import { suspendBackground } from "../../support/user";
import { open, sees } from "../pages/pages";
import { Setting } from "../setting";

/** Stands in for the desktop: it keeps what Thunderbird hands to the system's alert service. */
function catchAlerts() {
  mainWindow.alerts = [];
  const service = {
    QueryInterface: ChromeUtils.generateQI(["nsIAlertsService"]),
    showAlert: ({ title, text }, listener) => mainWindow.alerts.push({ title, text, listener }),
    // Thunderbird 140 calls this one.
    showAlertNotification: (_icon, title, text, _clickable, _id, listener) =>
      mainWindow.alerts.push({ title, text, listener }),
    closeAlert() {},
    teardown() {},
  };
  const registrar = Components.manager.QueryInterface(Ci.nsIComponentRegistrar);
  const factory = { createInstance: (id) => service.QueryInterface(id) };
  registrar.registerFactory(Services.uuid.generateUUID(), "", "@mozilla.org/alerts-service;1", factory);
}

const chaff = Setting.forFile({ prepare: ({ thunderbird }) => thunderbird.run(catchAlerts) });
const alerts = () => chaff.thunderbird.run(() => mainWindow.alerts.map(({ title, text }) => [title, text]));
const clickAlert = () =>
  chaff.thunderbird.run(() => mainWindow.alerts.at(-1).listener.observe(null, "alertclickcallback", ""));
const shown = () =>
  chaff.thunderbird.run(() => [
    tabmail.currentTabInfo.mode.name,
    tabmail.currentAboutMessage?.gMessage?.subject,
  ]);
const from = "Ann Lee <ann@office.test>";

let account;

test("switching it on shows the two steps, and good mail then brings a notification that opens it", async () => {
  account = await chaff.account("alerts");
  const page = await open(chaff.thunderbird, "settings");
  await page.click("[name=notifyGood]");
  await sees(page, /Incoming Mails[\s\S]+Show an alert/);
  await expect.poll(() => chaff.call("settings")).toMatchObject({ notifyGood: true });

  await suspendBackground(chaff.thunderbird);
  await chaff.filtered(account, [junkLetter("Junk alone")]);
  await chaff.filtered(account, [junkLetter("Junk beside it"), goodLetter("<b>Lunch</b>", { from })]);
  await expect.poll(alerts).toEqual([["Ann Lee", "‹b›Lunch‹/b›"]]);
  await suspendBackground(chaff.thunderbird);
  await clickAlert();
  await expect.poll(shown).toEqual(["mailMessageTab", "<b>Lunch</b>"]);
});

test("several arrivals make one notification, without those of a quiet bucket", async () => {
  const bucket = async (name, folderId) => {
    const { id } = await chaff.call("saveBucket", {
      id: null,
      name,
      colour: "#2563eb",
      tagged: true,
      folderId,
    });
    return { field: "subject", contains: name, target: id };
  };
  const rules = [await bucket("Digest", null), await bucket("Invoice", account.folder("Archives"))];
  await chaff.call("saveRules", { rules });
  const page = await open(chaff.thunderbird, "settings");
  await page.click(`[name=quiet][value="${rules[0].target}"]`);
  await expect.poll(() => chaff.call("buckets")).toMatchObject([{ quiet: true }, {}]);

  await chaff.filtered(
    account,
    ["Digest", "Agenda", "Invoice"].map((subject) => goodLetter(subject, { from })),
  );
  await expect.poll(alerts).toHaveLength(2);
  const [title, text] = (await alerts())[1];
  expect([title, ...text.split("\n").sort()]).toEqual([
    "2 new messages",
    "Ann Lee: Agenda",
    "Ann Lee: Invoice",
  ]);
  await chaff.subjectsIn(account.folder("Archives"));
  await clickAlert();
  await expect.poll(shown).toEqual(["mail3PaneTab", /: (.*)/.exec(text)[1]]);
});

test("with no mail tab to be found, a click on it opens one", async () => {
  const mailTabs = () =>
    chaff.thunderbird.run(() => tabmail.tabInfo.filter(({ mode }) => mode.name === "mail3PaneTab").length);
  const [before, expected] = [await mailTabs(), await shown()];
  await chaff.thunderbird.run(() => tabmail.switchToTab(1));
  // A main window always keeps its first tab, so that one is hidden from Chaff.
  await chaff.page.run(async () => {
    const page = await browser.runtime.getBackgroundPage();
    const { tabs } = page.messenger;
    const { query } = tabs;
    const value = (filter) => (filter.type === "mail" ? Promise.resolve([]) : query(filter));
    Object.defineProperty(tabs, "query", { value, configurable: true });
  });
  await clickAlert();
  await expect.poll(mailTabs).toBe(before + 1);
  await expect.poll(shown).toEqual(expected);
  await suspendBackground(chaff.thunderbird);
});

test("mail that Thunderbird does not announce, as it reuses a Message-ID, is told of too", async () => {
  await chaff.thunderbird.run(() => tabmail.switchToTab(1));
  for (const [index, subject] of ["Original", "Namesake"].entries()) {
    await chaff.filtered(account, [goodLetter(subject, { from, id: "same@office.test" })]);
    await expect.poll(async () => (await alerts()).slice(2 + index)).toEqual([["Ann Lee", subject]]);
  }
});

test("while Chaff is paused it tells of all mail, since nothing else would", async () => {
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(account, [goodLetter("Meanwhile", { from })]);
  await expect.poll(async () => (await alerts()).slice(4)).toEqual([["Ann Lee", "Meanwhile"]]);
  expect(chaff.errors).toEqual([]);
});
