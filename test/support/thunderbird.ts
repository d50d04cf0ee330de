import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PROJECT, XPI } from "./build";
import { callExpression, Marionette, resultOf } from "./marionette";
import { findThunderbird } from "./programs";
import { freePort, until } from "./waiting";

export const ADDON_ID = JSON.parse(readFileSync(join(PROJECT, "manifest.json"), "utf8"))
  .browser_specific_settings.gecko.id;

/** A quiet profile that stays off the network. */
const QUIET_PREFERENCES = {
  "xpinstall.signatures.required": false,
  "mail.provider.suppress_dialog_on_startup": true,
  "mail.shell.checkDefaultClient": false,
  "mail.spotlight.firstRunDone": true,
  "mail.rights.version": 1,
  "mail.inappnotifications.enabled": false,
  "mail.biff.show_alert": false,
  "mail.biff.play_sound": false,
  "mailnews.start_page.enabled": false,
  "mailnews.database.global.indexer.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "extensions.update.enabled": false,
  "network.manage-offline-status": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.forceResolve": "127.0.0.1",
};

/** Without a graphics card, drawing takes a fifth of the tests' time. Benchmarks and the demo do not get these. */
const TEST_PREFERENCES = {
  "layout.frame_rate": 4,
  "ui.prefersReducedMotion": 1,
  "ui.caretBlinkTime": 0,
  "image.animation_mode": "none",
};

/** What scripts in the main window may use besides `Services`, `Cc` and `Ci`. */
const CHROME_PRELUDE = `
  const { MailServices } = ChromeUtils.importESModule("resource:///modules/MailServices.sys.mjs");
  const { ExtensionParent } = ChromeUtils.importESModule("resource://gre/modules/ExtensionParent.sys.mjs");
  const isOldest = Number.parseInt(Services.appinfo.version, 10) <= 140;
  const mainWindow = Services.wm.getMostRecentWindow("mail:3pane");
  const tabmail = mainWindow.document.getElementById("tabmail");
  const addOn = ExtensionParent.GlobalManager.getExtension(${JSON.stringify(ADDON_ID)});
  const folderAt = (id) =>
    ChromeUtils.importESModule("resource:///modules/ExtensionAccounts.sys.mjs").getFolder(id).folder;
  const messagesAt = (id, subjects) =>
    [...folderAt(id).messages].filter((header) => subjects.includes(header.mime2DecodedSubject));`;

/** A real, headless Thunderbird on a profile of its own. */
export class Thunderbird {
  #process;
  #preferences;
  /** What Thunderbird and the add-on wrote to the console. */
  log = "";

  /** `profile` is a prepared folder; it is removed on `stop`, as a new one would be. */
  static async start({ preferences = {}, profile = mkdtempSync(join(tmpdir(), "chaff-profile-")) } = {}) {
    const thunderbird = new Thunderbird();
    thunderbird.profile = profile;
    thunderbird.#preferences = preferences;
    await thunderbird.launch();
    return thunderbird;
  }

  async launch() {
    const port = await freePort();
    const preferences = {
      ...QUIET_PREFERENCES,
      ...(process.env.VITEST && TEST_PREFERENCES),
      "marionette.port": port,
      "devtools.console.stdout.content": true,
      // Chaff says "Spam" where Thunderbird does. With this, the tests read the locale's own words in every version.
      "general.useragent.override":
        "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Thunderbird/140.0",
      "extensions.webextOptionalPermissionPrompts": false,
      "browser.download.dir": join(this.profile, "downloads"),
      "browser.download.folderList": 2,
      "browser.download.useDownloadDir": true,
      ...this.#preferences,
    };
    const lines = Object.entries(preferences)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
    mkdirSync(join(this.profile, "downloads"), { recursive: true });
    writeFileSync(join(this.profile, "user.js"), lines.join("\n"));
    const flags = ["--headless", "--marionette", "--remote-allow-system-access", "--no-remote", "--profile"];
    this.#process = spawn(findThunderbird(), [...flags, this.profile], {
      detached: true,
      // A date without a zone is read as local time, and dates bear on the order of training.
      env: {
        ...process.env,
        TZ: "UTC",
        HOME: this.profile,
        MOZ_HEADLESS_WIDTH: "1280",
        MOZ_HEADLESS_HEIGHT: "900",
      },
    });
    for (const output of [this.#process.stdout, this.#process.stderr]) {
      output.on("data", (text) => {
        this.log += text;
      });
    }
    this.marionette = await until(() => Marionette.connect(port), "Thunderbird to start");
    await until(() => this.run(() => mainWindow.gMailInit.delayedStartupFinished), "the main window");
    await this.run(revealMessageBeingRead);
  }

  get pid() {
    return this.#process.pid;
  }

  /** Runs a function in the main window, with the names of CHROME_PRELUDE in reach. */
  async run(script, ...args) {
    const { value } = await this.marionette.send("WebDriver:ExecuteScript", {
      script: `${CHROME_PRELUDE} return ${callExpression(script, args)};`,
      args: [],
      sandbox: "system",
    });
    return resultOf(value);
  }

  /** Thunderbird announces added mail 200 ms late, and to an add-on that is there by then it is new mail. */
  async install(path = XPI) {
    const isAllAnnounced = () => {
      const pending = ExtensionParent.apiManager.global.messageTracker?._pendingNewMessages ?? [];
      return [...pending].every(([, messages]) => messages.length === 0);
    };
    await until(() => this.run(isAllAnnounced), "the announcement of earlier mail");
    await this.marionette.send("Addon:Install", { path, temporary: false });
  }

  /** Saves a PNG of the main window. Popups are windows of their own: see `Page.screenshot`. */
  async screenshot(path) {
    const { value } = await this.marionette.send("WebDriver:TakeScreenshot", { full: false });
    savePng(path, value);
  }

  async quit() {
    const exited = once(this.#process, "exit");
    await this.marionette.send("Marionette:Quit", { flags: ["eForceQuit"] }).catch(() => {});
    await exited;
  }

  /** `kill -9` of Thunderbird and its content processes. */
  async kill() {
    if (this.#process.exitCode !== null || this.#process.signalCode !== null) return;
    process.kill(-this.#process.pid, "SIGKILL");
    await once(this.#process, "exit");
  }

  async stop() {
    await this.kill();
    rmSync(this.profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Tests that hold up the reading of one message tell it by `msgUri`, which Thunderbird 140 keeps private. */
function revealMessageBeingRead() {
  if (!isOldest) return;
  const { MessageManager, MsgHdrProcessor } = ChromeUtils.importESModule(
    "resource:///modules/ExtensionMessages.sys.mjs",
  );
  const { get } = MessageManager.prototype;
  let header;
  // A message is looked up just before it is read.
  MessageManager.prototype.get = function (id) {
    header = get.call(this, id);
    return header;
  };
  Object.defineProperty(MsgHdrProcessor.prototype, "msgUri", {
    get: () => header?.folder?.getUriForMsg(header) ?? "",
  });
}

export function savePng(path, base64) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, Buffer.from(base64, "base64"));
}
