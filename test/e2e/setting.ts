// A Thunderbird with Chaff and a mail server, as most tests of the mail flow need them.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { addAccount, fetchMail, fillLocalFolder, messagesIn } from "../support/accounts";
import { Dovecot } from "../support/dovecot";
import { goodLetter, junkLetter, many } from "../support/letters";
import { Page } from "../support/page";
import { Queries } from "../support/queries";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { until } from "../support/waiting";

export { UNSURE } from "../support/letters";

const ENGLISH = JSON.parse(readFileSync(new URL("../../_locales/en/messages.json", import.meta.url), "utf8"));

export class Setting extends Queries {
  /** Starts before a file's tests and stops after them. `prepare` runs before Chaff is installed. */
  static forFile({ preferences = {}, junkFolder = true, trained = true, prepare = async (_) => {} } = {}) {
    const setting = new Setting();
    beforeAll(async () => {
      [setting.dovecot, setting.thunderbird] = await Promise.all([
        Dovecot.start({ junkFolder }),
        Thunderbird.start({ preferences }),
      ]);
      await prepare(setting);
      await setting.thunderbird.install();
      await setting.openWelcome();
      if (trained) await setting.train();
    });
    afterEach(async ({ task }) => {
      // In the error, it stands at the end of the log.
      const [error] = task.result?.errors ?? [];
      if (error) error.message += `\n${await setting.#state().catch(String)}`;
    });
    afterAll(async () => {
      await Promise.all([setting.thunderbird?.stop(), setting.dovecot?.stop()]);
    });
    return setting;
  }

  /** What a failed test leaves behind, since a race seldom shows twice. */
  async #state() {
    const trails = (await this.stored("trails")).sort((a, b) => b.time - a.time).slice(0, 5);
    const totalOf = (id) => this.thunderbird.run((each) => folderAt(each)?.getTotalMessages(false), id);
    const folders = [];
    for (const folder of (await this.stored("folders")).sort((a, b) => b.since - a.since).slice(0, 5))
      folders.push({ ...folder, total: await totalOf(folder.folderId) });
    const [arrivals, history] = [await this.stored("arrivals"), await this.stored("history")];
    const all = [
      Date.now(),
      ...this.errors,
      ...folders,
      ...arrivals.slice(0, 5),
      ...history.slice(-3),
      ...trails,
    ];
    return all.map((each) => JSON.stringify(each)).join("\n");
  }

  /** Chaff opens this tab itself, and would otherwise do so in the middle of a test. */
  async openWelcome() {
    await until(async () => (await this.openRoutes()).includes("#welcome"), "the welcome page");
    await this.openPage();
  }

  /** The page through which tests call the background script. It is one with little to draw. */
  async openPage() {
    this.page = await Page.options(this.thunderbird, "rules");
    await this.thunderbird.run(() => tabmail.switchToTab(0));
  }

  call(name, args) {
    return this.page.call(name, args);
  }

  ask(name, args) {
    return this.call(name, args);
  }

  async train() {
    const good = await fillLocalFolder(
      this.thunderbird,
      "Good",
      many(30, (n) => goodLetter(`Notes ${n}`)),
    );
    const junk = await fillLocalFolder(
      this.thunderbird,
      "Bad",
      many(30, (n) => junkLetter(`Prize ${n}`)),
    );
    expect(await this.page.job("train", training([good], [junk]))).toMatchObject({ state: "done" });
  }

  /** Forgets the corrections of earlier tests. */
  async startOver() {
    await this.call("resetDatabase");
    await this.call("resetSettings");
    const { id } = (await this.call("accounts")).find(({ type }) => type === "local");
    await this.page.job("train", training([`${id}://Good`], [`${id}://Bad`]));
  }

  /** An English message, up to its first placeholder. */
  words(key) {
    return ENGLISH[key].message.split("$")[0].trim();
  }

  /** The routes of the open options pages. */
  openRoutes() {
    return this.thunderbird.run(() =>
      tabmail.tabInfo.flatMap((tab) => /options\.html(#.*)/.exec(tab.browser?.currentURI?.spec)?.[1] ?? []),
    );
  }

  /** A new account, once Chaff watches its inbox. */
  async account(user, options) {
    const account = await addAccount(this.thunderbird, this.dovecot, user, options);
    await this.watching(account.inbox);
    return account;
  }

  watching(folderId) {
    const isWatched = async () =>
      (await this.stored("folders")).some((folder) => folder.folderId === folderId);
    return until(isWatched, `Chaff to watch ${folderId}`);
  }

  async deliver(account, messages) {
    this.dovecot.deliver(account.user, messages);
    await fetchMail(this.thunderbird, account.inbox);
  }

  /** Delivers, and returns each message's history entry once Chaff has dealt with them all. */
  async filtered(account, messages) {
    const subjects = messages.map((text) => /^Subject: (.*?)\r?$/m.exec(text)[1]);
    await this.deliver(account, messages);
    await until(async () => !(await this.entries(subjects)).includes(undefined), `verdicts on ${subjects}`);
    await this.idle();
    return this.entries(subjects);
  }

  async taught() {
    return (await this.call("status")).taught;
  }

  /** Waits until no arrival waits for its first attempt. */
  idle() {
    return until(
      async () => (await this.stored("arrivals")).every(({ attempts }) => attempts > 0),
      "an empty queue",
    );
  }

  /** The subjects in a folder, as Thunderbird sees them after asking the server. */
  async subjectsIn(folderId) {
    await fetchMail(this.thunderbird, folderId);
    return (await messagesIn(this.thunderbird, folderId)).map(({ subject }) => subject).sort();
  }

  async messageIn(folderId, subject) {
    return (await messagesIn(this.thunderbird, folderId)).find((message) => message.subject === subject);
  }

  /** The rows of one of the add-on's IndexedDB tables. */
  stored(table) {
    return this.page.run(async (name) => {
      const result = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await result(indexedDB.open("chaff"));
      const rows = await result(database.transaction(name).objectStore(name).getAll());
      database.close();
      return rows.map(({ tokens, ...row }) => (tokens ? { ...row, tokens: tokens.length } : row));
    }, table);
  }

  /** Writes one of the database's single values, as an earlier version or an earlier day would have left it. */
  putMeta(key, value) {
    return this.page.run(
      async (name, content) => {
        const result = (request) =>
          new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
        const database = await result(indexedDB.open("chaff"));
        await result(database.transaction("meta", "readwrite").objectStore("meta").put(content, name));
        database.close();
      },
      key,
      value,
    );
  }

  badge() {
    return this.page.run(async () => ({
      text: await browser.action.getBadgeText({}),
      title: await browser.action.getTitle({}),
    }));
  }

  /** The errors that the add-on itself wrote to the console. */
  get errors() {
    return this.thunderbird.log.split("\n").filter((line) => /Chaff:|moz-extension:.*Error/.test(line));
  }
}
