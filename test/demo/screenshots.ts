// Retakes the pictures in docs/images from the demo profile.
import { join } from "node:path";
import { select } from "../support/accounts";
import { build, PROJECT } from "../support/build";
import { MessageBar } from "../support/message-bar";
import { Page } from "../support/page";
import { Thunderbird } from "../support/thunderbird";
import { until } from "../support/waiting";
import { deliverSamples } from "./arriving-mail";
import { addDemoAccount } from "./demo-account";
import { PICTURED } from "./sample-texts";

/** Without a desktop, the toolbar's text would be white on white. */
const DESKTOP_COLOURS = {
  "ui.activecaption": "#e9e9ec",
  "ui.captiontext": "#18181b",
  "ui.-moz-headerbar": "#e9e9ec",
  "ui.-moz-headerbartext": "#18181b",
};

const image = (name) => join(PROJECT, "docs/images", `${name}.png`);
const shown = (page, selector) => until(() => page.text(selector), selector);

/** Runs in the main window: wide enough for the bar to take one line. */
async function arrangeWindow() {
  const resized = new Promise((resolve) => mainWindow.addEventListener("resize", resolve));
  mainWindow.resizeTo(1500, 640);
  await resized;
  tabmail.currentAbout3Pane.paneLayout.messagePaneSplitter.width = 860;
}

build();
const thunderbird = await Thunderbird.start({
  preferences: { ...DESKTOP_COLOURS, "general.useragent.override": undefined },
});
try {
  const folders = await addDemoAccount(thunderbird);
  await thunderbird.install();

  const page = new Page(thunderbird, "ui/options/options.html");
  await shown(page, ".chosen .grow");
  await page.screenshot(image("welcome"));
  await page.click("[data-action=train]");
  await shown(page, ".figures");

  await page.job("bucketsFromFolders", { folderIds: [folders.Work, folders.Receipts, folders.Newsletters] });
  await page.job("previewFolder", { folderId: folders.Inbox });
  await page.job("filterPreviewed", { exceptMessageIds: [] });
  await deliverSamples(thunderbird, folders);
  await Page.options(thunderbird, "overview");
  await page.click("[data-lacks] button");
  await page.click(".feedback button");
  await shown(page, "[data-waiting=unsure] .copies");
  const isMoved = ({ deeds, wasRead }) => wasRead || deeds.includes("moved");
  const junk = async () =>
    (await page.call("history", { show: "junk", search: "", offset: 0, limit: 100 })).rows;
  await until(async () => (await junk()).every(isMoved), "the junk to be moved");
  await shown(page, "[data-action=clear-read-junk]");
  await shown(page, "[data-waiting=maybe-not-junk]");
  await page.screenshot(image("overview"));

  await Page.options(thunderbird, "history?show=junk");
  await page.click("[role=option] .why");
  await shown(page, ".reasons .bars");
  await shown(page, "[data-action=undo]:enabled");
  await page.screenshot(image("history"));

  await select(thunderbird, folders.Junk, [PICTURED.subject]);
  await thunderbird.run(arrangeWindow);
  const popup = await Page.popup(thunderbird);
  await shown(popup, ".figures");
  await popup.screenshot(image("popup"), { whole: true });
  await popup.close();

  await until(() => new MessageBar(thunderbird).text(), "the bar");
  await thunderbird.screenshot(image("bar"));

  await new MessageBar(thunderbird).click("block");
  const dialog = new Page(thunderbird, "ui/block/block.html");
  await shown(dialog, "[data-action=block]:enabled");
  await dialog.screenshot(image("block"));
} finally {
  await thunderbird.stop();
}
