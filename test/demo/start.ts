// Opens Thunderbird on a throw-away profile with Chaff and sample mail.
import { rmSync } from "node:fs";
import { join } from "node:path";
import webExt from "web-ext";
import { select } from "../support/accounts";
import { build, PROJECT } from "../support/build";
import { Marionette } from "../support/marionette";
import { findThunderbird } from "../support/programs";
import { Thunderbird } from "../support/thunderbird";
import { freePort, until } from "../support/waiting";
import { deliverSamples, trickleGoodMail } from "./arriving-mail";
import { addDemoAccount } from "./demo-account";
import { FORGED } from "./sample-texts";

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
let folders;
try {
  folders = await addDemoAccount(headless);
  await select(headless, folders.Inbox, []);
  await headless.quit();
} finally {
  await headless.kill();
}
rmSync(join(profile, "user.js"));

// The remote control delivers the mail that comes while the demo runs.
const port = await freePort();
const runner = await webExt.cmd.run({
  sourceDir: join(PROJECT, "dist"),
  firefox: program,
  firefoxProfile: profile,
  keepProfileChanges: true,
  noInput: true,
  noReload: true,
  args: ["--marionette", "--remote-allow-system-access"],
  pref: {
    "marionette.port": port,
    "remote.prefs.recommended": false,
    "extensions.webextOptionalPermissionPrompts": true,
    "browser.download.useDownloadDir": false,
  },
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => runner.exit());

console.log(`
Chaff is running in a demo profile, which is removed when you close Thunderbird.
  1. On the welcome page, press "Learn from these folders". Below that, press
     "Sort newsletters and notifications", and then "Sort the inbox now".
  2. New mail then arrives. Open the overview with Chaff's button in the spaces toolbar. It lists what
     waits for you, with near copies as one row, and offers the second account a junk folder.
  3. Open a message in Junk, or one tagged Unsure, to see the bar. "${FORGED.subject}" has a warning.
     Press Junk on one "Your journey on the ring road", and its copies follow. Try "Block…" there too.
  4. Under Settings, switch on notifications. A good message arrives every half minute.
  5. Under Review, press "Why?" on a row. "Filter a folder" previews the Inbox's older unread mail.
  6. Under Buckets, make buckets from the folders Work and Receipts. "Edit…" on one says
     whose mail it takes.
  7. Under Senders, "Newsletters" offers to keep, file, block or unsubscribe from each.`);

const thunderbird = new Thunderbird();
try {
  thunderbird.marionette = await until(() => Marionette.connect(port), "Thunderbird to start");
  await deliverSamples(thunderbird, folders);
  await trickleGoodMail(thunderbird, folders);
} catch (error) {
  if (!/closed the connection/.test(error.message)) console.error(`No more mail arrives: ${error.message}`);
}
