// Opens Thunderbird on a throw-away profile with Chaff and sample mail.
import { rmSync } from "node:fs";
import { join } from "node:path";
import webExt from "web-ext";
import { select } from "../support/accounts";
import { build, PROJECT } from "../support/build";
import { findThunderbird } from "../support/programs";
import { Thunderbird } from "../support/thunderbird";
import { addDemoAccount } from "./demo-account";

const program = findThunderbird();
if (
  process.platform === "linux" &&
  !process.env.DISPLAY &&
  !process.env.WAYLAND_DISPLAY &&
  !process.env.MOZ_HEADLESS
) {
  console.error("There is no display to open Thunderbird on. Use a desktop session, or: xvfb-run npm start");
  process.exit(1);
}
build();

console.log("Filling a demo profile with sample mail…");
const headless = await Thunderbird.start();
const { profile } = headless;
process.on("exit", () => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
try {
  const folders = await addDemoAccount(headless);
  await select(headless, folders.Inbox, []);
  await headless.quit();
} finally {
  await headless.kill();
}
rmSync(join(profile, "user.js"));

const runner = await webExt.cmd.run({
  sourceDir: join(PROJECT, "dist"),
  firefox: program,
  firefoxProfile: profile,
  keepProfileChanges: true,
  noInput: true,
  noReload: true,
  pref: { "extensions.webextOptionalPermissionPrompts": true, "browser.download.useDownloadDir": false },
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => runner.exit());

console.log(`
Chaff is running in a demo profile, which is removed when you close Thunderbird.
  1. On the welcome page, press "Learn from these folders".
  2. Under Review, choose "Filter a folder" and preview the Inbox, whose unread mail is unsorted.
  3. Under Buckets, make buckets from the folders Work, Receipts and Newsletters.`);
