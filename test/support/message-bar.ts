import { until } from "./waiting";

/** Chaff's bar in the message that is in front: in the message pane, a tab or a window of its own. */
export class MessageBar {
  #thunderbird;

  constructor(thunderbird) {
    this.#thunderbird = thunderbird;
  }

  /** Runs a function in the main window. Its first argument has the message's `window` and the bar's `frame`. */
  run(script, ...args) {
    const located = `(...rest) => {
      const own = Services.wm.getMostRecentWindow("mail:messageWindow");
      const about = own ? own.document.getElementById("messageBrowser").contentWindow : tabmail.currentAboutMessage;
      const browser = about.getMessagePaneBrowser();
      const host = [...browser.contentDocument.documentElement?.children ?? []].find((each) => each.openOrClosedShadowRoot);
      const frame = host?.openOrClosedShadowRoot.querySelector(".frame");
      const window = browser.contentWindow;
      const mouse = (type, x, y) => window.synthesizeMouseEvent
        ? window.synthesizeMouseEvent(type, x, y, { clickCount: 1 })
        : window.windowUtils.sendMouseEvent(type, x, y, 0, 1, 0);
      return (${script})({ about, browser, window, host, frame, mouse }, ...rest);
    }`;
    return this.#thunderbird.run(located, ...args);
  }

  /** Null where there is no bar. */
  text() {
    return this.run(({ frame }) => frame?.innerText.replace(/\s+/g, " ").trim() ?? null);
  }

  async click(action) {
    const press = ({ frame, mouse }, name) => {
      const { x, y, width, height } = frame.querySelector(`[data-action=${name}]`).getBoundingClientRect();
      for (const type of ["mousemove", "mousedown", "mouseup"]) mouse(type, x + width / 2, y + height / 2);
      return true;
    };
    await until(() => this.run(press, action), `the bar's button ${action}`);
  }

  /** The pointer stays where it last clicked, and lights up whichever button is drawn there next. */
  async movePointerAway() {
    const move = ({ frame, mouse }) => {
      mouse("mousemove", 1, 1);
      return !frame.querySelector("button:hover");
    };
    await until(() => this.run(move), "the pointer to leave the bar's buttons");
  }

  /** Presses real keys, such as `Tab` and `Enter`, in the message. */
  press(...keys) {
    return this.run(({ browser, window, host }, names) => {
      if (window.document.activeElement !== host) browser.focus();
      const top = browser.browsingContext.topChromeWindow;
      const input = Cc["@mozilla.org/text-input-processor;1"].createInstance(Ci.nsITextInputProcessor);
      input.beginInputTransactionForTests(top);
      for (const key of names) {
        const event = new top.KeyboardEvent("", { key });
        input.keydown(event);
        input.keyup(event);
      }
    }, keys);
  }

  focused() {
    return this.run(({ host }) => host.openOrClosedShadowRoot.activeElement?.dataset.action ?? null);
  }
}
