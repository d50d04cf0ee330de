// Retakes the pictures in docs/images from the demo profile.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { select } from "../support/accounts";
import { build, PROJECT } from "../support/build";
import { Page } from "../support/page";
import { savePng, Thunderbird } from "../support/thunderbird";
import { until } from "../support/waiting";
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

/** Runs in the main window: wide enough for the panel to hang beside the message's text. */
async function arrangeWindow() {
  const resized = new Promise((resolve) => mainWindow.addEventListener("resize", resolve));
  mainWindow.resizeTo(1500, 780);
  await resized;
  tabmail.currentAbout3Pane.paneLayout.messagePaneSplitter.width = 800;
}

/** Runs in the main window. A panel is a window of its own, so it is drawn in under its button. */
async function withPanel(pictures) {
  const decode = (png) => mainWindow.createImageBitmap(new mainWindow.Blob([Uint8Array.fromBase64(png)]));
  const [whole, panel] = await Promise.all(pictures.map(decode));
  const button = tabmail.currentAboutMessage.document.querySelector(
    "[id$=-messageDisplayAction-toolbarbutton]",
  );
  const left = whole.width - panel.width - 14;
  const top = Math.round(button.screenY - mainWindow.mozInnerScreenY + button.clientHeight + 6);
  const canvas = Object.assign(mainWindow.document.createElement("canvas"), {
    width: whole.width,
    height: whole.height,
  });
  const context = canvas.getContext("2d");
  context.drawImage(whole, 0, 0);
  Object.assign(context, { shadowColor: "#0006", shadowBlur: 14, shadowOffsetY: 3 });
  context.drawImage(panel, left, top);
  return canvas.toDataURL("image/png").split(",")[1];
}

build();
const thunderbird = await Thunderbird.start({ preferences: DESKTOP_COLOURS });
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
  await Page.options(thunderbird, "history?show=junk");
  await page.click("[role=option]", "Rating");
  await shown(page, "[aria-selected=true]");
  await shown(page, "[data-action=undo]:enabled");
  await page.screenshot(image("history"));

  await select(thunderbird, folders.Junk, [PICTURED.subject]);
  await thunderbird.run(arrangeWindow);
  const popup = await Page.popup(thunderbird);
  await shown(popup, ".figures");
  await popup.screenshot(image("popup"), { whole: true });
  await popup.close();

  const panel = await Page.panel(thunderbird);
  await shown(panel, ".bars");
  const parts = ["window", "panel"].map((name) => join(thunderbird.profile, `${name}.png`));
  await thunderbird.screenshot(parts[0]);
  await panel.screenshot(parts[1], { whole: true });
  const pictures = parts.map((path) => readFileSync(path, "base64"));
  savePng(image("overview"), await thunderbird.run(withPanel, pictures));
} finally {
  await thunderbird.stop();
}
