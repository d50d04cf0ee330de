// Thunderbird's host runs here in Node, and each of its calls goes to the real API through a page of the add-on.
import "../support/newer-built-ins";
import { afterAll, beforeAll, vi } from "vitest";
import { forgetFolders } from "../../src/thunderbird/folders/folders";
import { thunderbirdMail } from "../../src/thunderbird/mail-host";
import { addAccount, discoverFolders, fetchMail } from "../support/accounts";
import { mailHostContract } from "../support/mail-host-contract";
import { Setting } from "./setting";

vi.mock("webextension-polyfill", () => ({ default: {} }));
vi.mock("../../src/texts/translate", () => ({ t: (key) => key }));
vi.mock("../../src/thunderbird/reading/analyser", async () => {
  const { analyse } = await import("../../src/engine/analyse");
  return { startAnalyser() {}, analyseInWorker: analyse };
});

const chaff = Setting.forFile({ trained: false });
let accounts = 0;

function callInPage(path, json) {
  const args = JSON.parse(json, (key, value) => (key.endsWith("Date") ? new Date(value) : value));
  return path.reduce((api, name) => api[name], browser)(...args);
}

function relayed(path) {
  const call = (...args) => chaff.page.run(callInPage, path, JSON.stringify(args));
  return new Proxy(call, { get: (_, name) => relayed([...path, name]) });
}

beforeAll(async () => {
  // Or the add-on would work on the same mail.
  await chaff.call("changeSettings", { paused: true, learnQuietly: false });
  const apis = ["accounts", "folders", "messages"].map((name) => [name, relayed([name])]);
  vi.stubGlobal("messenger", Object.fromEntries(apis));
});
afterAll(() => vi.unstubAllGlobals());

mailHostContract(async (letters) => {
  const user = `host${++accounts}`;
  for (const { raw, read } of letters) {
    chaff.dovecot.deliver(user, [raw], { read });
    // The server numbers a delivered file only when someone looks.
    await chaff.dovecot.imap(user, "EXAMINE INBOX");
  }
  const account = await addAccount(chaff.thunderbird, chaff.dovecot, user);
  await discoverFolders(chaff.thunderbird, account, ["Junk"]);
  for (const folderId of [account.inbox, account.junk]) await fetchMail(chaff.thunderbird, folderId);
  forgetFolders();
  return { mail: thunderbirdMail, inbox: account.inbox, junk: account.junk };
});
