import { callExpression, resultOf } from "./marionette";
import { ADDON_ID, savePng } from "./thunderbird";
import { until } from "./waiting";

/** One of the add-on's pages in the real Thunderbird. */
export class Page {
  #thunderbird;
  #path;

  /** Opens the options in a tab, or turns the open one to `route`. */
  static async options(thunderbird, route = "") {
    const page = new Page(thunderbird, "ui/options/options.html");
    await until(() => thunderbird.run(() => !!addOn?.baseURI), "the add-on to load");
    await thunderbird.run((path) => {
      const url = addOn.baseURI.resolve(path);
      const open = tabmail.tabInfo.find((tab) => tab.browser?.currentURI?.spec.startsWith(url));
      if (open) tabmail.switchToTab(open);
      else tabmail.openTab("contentTab", { url, linkHandler: "single-page" });
    }, page.#path);
    await page.#loaded();
    if (route) await page.run((hash) => location.assign(`#${hash}`), route);
    return page;
  }

  /** Clicks Chaff's toolbar button. */
  static async popup(thunderbird) {
    await thunderbird.run(() => tabmail.switchToTab(0));
    return Page.#clickButton(thunderbird, "ui/popup/popup.html", (id) => {
      mainWindow.document.querySelector(`#unifiedToolbarContent [extension="${id}"]`).click();
      return true;
    });
  }

  /** Clicks Chaff's button in the open message's toolbar. */
  static panel(thunderbird) {
    return Page.#clickButton(thunderbird, "ui/panel/panel.html", () => {
      tabmail.currentAboutMessage.document.querySelector("[id$=-messageDisplayAction-toolbarbutton]").click();
      return true;
    });
  }

  static async #clickButton(thunderbird, path, click) {
    const page = new Page(thunderbird, path);
    await page.close();
    // A click does nothing while the message beneath the button is still being laid out.
    const opens = async () => (await thunderbird.run(click, ADDON_ID)) && page.#loaded(8000);
    await until(opens, `the button of ${path}`, 60_000);
    return page;
  }

  constructor(thunderbird, path) {
    this.#thunderbird = thunderbird;
    this.#path = path;
  }

  /** Runs a function in the page, where `document` and `browser` are the page's own. */
  async run(script, ...args) {
    const answer = await this.#withBrowser(
      (element, expression) =>
        element.browsingContext.currentWindowGlobal
          .getActor("MarionetteCommands")
          .executeScript(`return ${expression}`, [], { timeout: 1_800_000 }),
      callExpression(script, args),
    );
    return resultOf(answer);
  }

  /** Calls the background script as pages do. A failure is thrown as `code: detail`. */
  async call(call, args) {
    const response = await this.run((request) => browser.runtime.sendMessage(request), { call, args });
    if (!response.ok) throw new Error(`${response.failure.code}: ${response.failure.detail}`);
    return response.value;
  }

  /** Starts a job and waits for its end. */
  async job(call, args) {
    return this.jobEnd(await this.call(call, args));
  }

  jobEnd(id) {
    const ended = async () => {
      const { job } = await this.call("status");
      return job?.id === id && job.state !== "running" && job;
    };
    return until(ended, "the job to end", 1_800_000);
  }

  text(selector = "body") {
    return this.run((query) => document.querySelector(query)?.innerText ?? null, selector);
  }

  /** Waits for an enabled element, with that text if one is given, and clicks it with the mouse. */
  async click(selector, text = "") {
    // Aiming and clicking are one step, as what loads in between would move the element from under the pointer.
    const aimAndClick = (query, wanted) => {
      const found = [...content.document.querySelectorAll(query)].find(
        (each) => !each.disabled && each.checkVisibility() && each.textContent.includes(wanted),
      );
      if (!found) return false;
      found.scrollIntoView({ block: "center", behavior: "instant" });
      const { x, y, width, height } = found.getBoundingClientRect();
      const [left, top] = [x + width / 2, y + height / 2];
      for (const type of ["mousemove", "mousedown", "mouseup"]) {
        if (content.synthesizeMouseEvent) content.synthesizeMouseEvent(type, left, top, { clickCount: 1 });
        else content.windowUtils.sendMouseEvent(type, left, top, 0, 1, 0);
      }
      return { x: left, y: top };
    };
    return until(() => this.#inContentProcess(aimAndClick, selector, text), `${selector} ${text}`);
  }

  /**
   * Two clicks on one spot, with whatever has come to lie there by the second. A slow user's pause is
   * `between`, which waits for the first click's effect.
   */
  async doubleClick(selector, between) {
    const { x, y } = await this.click(selector);
    await between();
    await this.#inContentProcess(
      (left, top) => {
        for (const type of ["mousedown", "mouseup"]) {
          if (content.synthesizeMouseEvent) content.synthesizeMouseEvent(type, left, top, { clickCount: 2 });
          else content.windowUtils.sendMouseEvent(type, left, top, 0, 2, 0);
        }
      },
      x,
      y,
    );
  }

  /** Presses real keys in the focused element: characters, or names such as `Enter` and `ArrowDown`. */
  press(...keys) {
    return this.#inContentProcess((names) => {
      const input = Cc["@mozilla.org/text-input-processor;1"].createInstance(Ci.nsITextInputProcessor);
      input.beginInputTransactionForTests(content);
      for (const name of names) {
        const chord = name.length > 1 ? name.split("+") : [name];
        const events = chord.map((key) => new content.KeyboardEvent("", { key }));
        for (const event of events) input.keydown(event);
        for (const event of events.reverse()) input.keyup(event);
      }
    }, keys);
  }

  /** Chooses files from disk for an `<input type="file">`. */
  chooseFiles(selector, paths) {
    return this.#withBrowser(
      async (element, query, names) => {
        const files = await Promise.all(names.map((name) => mainWindow.File.createFromFileName(name)));
        const script = `addMessageListener("chaff-test:files", function choose({ data }) {
          removeMessageListener("chaff-test:files", choose);
          const input = content.document.querySelector(data.query);
          input.mozSetFileArray(data.files);
          for (const type of ["input", "change"]) input.dispatchEvent(new content.Event(type, { bubbles: true }));
        });`;
        element.messageManager.loadFrameScript(`data:,${encodeURIComponent(script)}`, false);
        element.messageManager.sendAsyncMessage("chaff-test:files", { query, files });
      },
      selector,
      paths,
    );
  }

  /** Saves a PNG of the page alone. */
  async screenshot(path, { whole = false, scale = 1 } = {}) {
    const size = await this.run(
      (all) =>
        all
          ? [0, 0, innerWidth, document.documentElement.scrollHeight]
          : [scrollX, scrollY, innerWidth, innerHeight],
      whole,
    );
    const png = await this.#withBrowser(
      async (element, box, zoom) => {
        const area = new mainWindow.DOMRect(...box);
        const bitmap = await element.browsingContext.currentWindowGlobal.drawSnapshot(area, zoom, "white");
        const canvas = mainWindow.document.createElement("canvas");
        Object.assign(canvas, { width: bitmap.width, height: bitmap.height });
        canvas.getContext("2d").drawImage(bitmap, 0, 0);
        return canvas.toDataURL("image/png").split(",")[1];
      },
      size,
      scale,
    );
    savePng(path, png);
  }

  async close() {
    const closeAll = (path) => {
      const views = [...addOn.views].filter((view) => view.uri?.filePath === `/${path}`);
      for (const { xulBrowser } of views) {
        const tab = tabmail.tabInfo.find((each) => each.browser === xulBrowser);
        if (tab) tabmail.closeTab(tab);
        else xulBrowser?.closest("panel")?.hidePopup();
      }
      return views.length === 0;
    };
    await until(() => this.#thunderbird.run(closeAll, this.#path), `${this.#path} to close`);
  }

  #loaded(timeout) {
    return until(() => this.run(() => document.readyState === "complete"), `${this.#path} to load`, timeout);
  }

  /** Runs a function in the main window, with the page's `<browser>` as its first argument. */
  #withBrowser(script, ...args) {
    const located = `(path, ...rest) => {
      const view = [...addOn.views].findLast((each) => each.uri?.filePath === "/" + path);
      if (!view) throw new Error(path + " is not open");
      return (${script})(view.xulBrowser, ...rest);
    }`;
    return this.#thunderbird.run(located, this.#path, ...args);
  }

  /** Real input needs privileges in the page's process, which a frame script has. */
  async #inContentProcess(script, ...args) {
    const answer = await this.#withBrowser(
      (element, expression) =>
        new Promise((resolve) => {
          const topic = `chaff-test:${Math.random()}`;
          element.messageManager.addMessageListener(topic, ({ data }) => resolve(data));
          const source = `${expression}.then((answer) => sendAsyncMessage("${topic}", answer));`;
          element.messageManager.loadFrameScript(
            `data:text/javascript;charset=utf-8,${encodeURIComponent(source)}`,
            false,
          );
        }),
      callExpression(script, args),
    );
    return resultOf(answer);
  }
}
