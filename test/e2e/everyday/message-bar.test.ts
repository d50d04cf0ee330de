import { expect, test } from "vitest";
import { fillLocalFolder, messagesIn, select } from "../../support/accounts";
import { goodLetter, junkLetter } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { Page } from "../../support/page";
import { suspendBackground } from "../../support/user";
import { until } from "../../support/waiting";
import { Setting, UNSURE } from "../setting";

const chaff = Setting.forFile();
const bar = () => new MessageBar(chaff.thunderbird);
const says = (text) => expect.poll(() => bar().text()).toMatch(text);
const html = (letter, markup) =>
  letter.replace("text/plain", "text/html").replace("\r\n\r\n", `\r\n\r\n${markup}`);

/** Until the message has loaded, the bar in the pane may still be that of the message before. */
async function show(folderId, subjects) {
  await select(chaff.thunderbird, folderId, subjects);
  await until(
    () => chaff.thunderbird.run(() => tabmail.currentAboutMessage.msgLoaded),
    "the message to load",
  );
}

/** The bar draws what the background answers, so that answer is the thing to wait for. */
async function showsNoBar(folderId, subject) {
  await show(folderId, [subject]);
  expect(await askAsBar({ bar: "show" })).toMatchObject({ ok: true, value: { verdict: null } });
  expect(await bar().text()).toBeNull();
}

/** Sends a request from the add-on's own script context in the shown message. */
async function askAsBar(request) {
  const ask = async (sent) => {
    const [tab] = await browser.tabs.query({ type: "mail" });
    const func = (each) => browser.runtime.sendMessage(each);
    const [{ result }] = await browser.scripting.executeScript({
      target: { tabId: tab.id },
      func,
      args: [sent],
    });
    return result;
  };
  return until(() => chaff.page.run(ask, request), "the message to load");
}

const STYLED_MAIL = `<html inert style="display: none !important"><head>
  <meta http-equiv="Content-Security-Policy" content="script-src 'none'">
  <style>
    html { opacity: .1 !important; transform: scale(.2) !important; filter: blur(3px); zoom: .1 !important;
      content-visibility: hidden !important; clip-path: inset(50%); direction: rtl; color-scheme: dark;
      mask: linear-gradient(transparent, transparent); mix-blend-mode: difference; visibility: hidden }
    html > *, div, button, p, span, section { display: none !important; color: lime !important; font-size: 1px !important;
      visibility: hidden !important; pointer-events: none !important; letter-spacing: 9px !important }
    html::after, div::before { content: ""; position: fixed; inset: 0; z-index: 2147483647; background: white }
    ::backdrop { background: lime }
  </style></head><body>`;

let account;

test("junk says why, one click rescues it, and Undo is offered though the next message shows", async () => {
  account = await chaff.account("bar");
  await chaff.filtered(account, [junkLetter("First"), junkLetter("Second"), goodLetter("Plain")]);
  await expect.poll(() => chaff.subjectsIn(account.junk)).toEqual(["First", "Second"]);
  await showsNoBar(account.inbox, "Plain");

  await suspendBackground(chaff.thunderbird);
  await show(account.junk, ["First"]);
  await says(/^Junk\. (It .+ junk.*\. )+Not junk Block… Why\?$/);
  await bar().click("good");
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual(["First", "Plain"]);
  expect(await chaff.entry("First")).toMatchObject({ taught: "good" });

  await says("learned the previous message as good");
  await bar().click("undo");
  await expect.poll(() => chaff.subjectsIn(account.junk)).toEqual(["First", "Second"]);
  expect(await chaff.entry("First")).toMatchObject({ taught: null });
});

test("Why opens the message's panel", async () => {
  await show(account.junk, ["Second"]);
  await bar().click("explain");
  const panel = new Page(chaff.thunderbird, "ui/panel/panel.html");
  await until(() => panel.text(".bars"), "the panel's clues");
  await panel.close();
});

test("Why opens a page of reasons where the panel's button has been taken off the toolbar", async () => {
  await show(account.junk, ["First"]);
  await says("Junk.");
  const setRemoved = ({ about }, removed) => {
    about.button ??= about.document.querySelector("[id$=-messageDisplayAction-toolbarbutton]");
    about.buttonHolder ??= about.button.parentNode;
    if (removed) about.button.remove();
    else about.buttonHolder.append(about.button);
  };
  await bar().run(setRemoved, true);
  await bar().click("explain");
  await until(() => chaff.page.text("[data-page=reasons] .bars"), "the page of reasons");
  await chaff.thunderbird.run(() => tabmail.closeTab(tabmail.currentTabInfo));
  await show(account.junk, ["First"]);
  await says("Junk.");
  await bar().run(setRemoved, false);
});

test("the script in a message can make none of the pages' calls, and cannot name another message", async () => {
  await show(account.junk, ["Second"]);
  await says("Junk.");
  const { messageId } = (await askAsBar({ bar: "show" })).value;
  const refusals = [
    [{ call: "history", args: { show: "all", search: "", offset: 0, limit: 10 } }, "invalidCall"],
    [{ bar: "show", messageId: messageId + 1 }, "invalidCall"],
    [{ bar: "good", messageId: messageId + 1 }, "messageMissing"],
  ];
  for (const [request, code] of refusals) expect((await askAsBar(request)).failure?.code).toBe(code);

  const { id } = await chaff.entry("Plain");
  await chaff.call("teach", { target: { historyIds: [id] }, label: "good" });
  expect((await askAsBar({ bar: "undo" })).failure?.code).toBe("nothingToUndo");
});

test("good mail that poses as an allowed sender gets a warning, in which its text stays text", async () => {
  await chaff.call("addToList", { list: "allow", input: "boss@office.test" });
  const headers = ["Authentication-Results: mx.home.test; dmarc=fail header.from=office.test"];
  const from = "boss@office.test";
  await chaff.filtered(account, [goodLetter("Posing", { from, headers }), goodLetter("Real", { from })]);
  await show(account.inbox, ["Posing"]);
  await says(/^Take care\. It claims to come from boss@office\.test/);
  await showsNoBar(account.inbox, "Real");

  const rule = { field: "subject", contains: "<b>bold</b>", target: "junk" };
  await chaff.call("saveRules", { rules: [rule] });
  const folder = await fillLocalFolder(chaff.thunderbird, "Ruled", [
    goodLetter("<b>bold</b>", { from: "x@y.test" }),
  ]);
  await show(folder, ["<b>bold</b>"]);
  await says("contains “<b>bold</b>”");
});

test("unsure mail is answered by keyboard, and a screen reader is told of the bar", async () => {
  const styled = html(UNSURE.letter("Styled"), STYLED_MAIL);
  await chaff.call("changeSettings", { unsureThreshold: 1, junkThreshold: 100 });
  await chaff.filtered(account, [UNSURE.letter("Doubt"), html(UNSURE.letter("Bare"), "<p>"), styled]);
  await show(account.inbox, ["Doubt"]);
  await says(/^Unsure\. .+ Not junk Junk Block… Why\?$/);

  const heard = ({ frame }) => {
    const service = Cc["@mozilla.org/accessibilityService;1"].getService(Ci.nsIAccessibilityService);
    return [...frame.querySelectorAll("section, p, button")].map((element) => {
      const { role, name } = service.getAccessibleFor(element);
      return `${service.getStringRole(role)}: ${name ?? ""}`;
    });
  };
  expect(await until(() => bar().run(heard), "the accessibility tree")).toEqual([
    expect.stringMatching(/^(region|landmark): Chaff$/),
    "statusbar: ",
    ...["Not junk", "Junk", "Block…", "Why?"].map((name) => `pushbutton: ${name}`),
  ]);

  await bar().press("Tab");
  await expect.poll(() => bar().focused()).toBe("good");
  await bar().press("Enter");
  await says(/^Chaff has learned this message as good\. 2 more are no longer unsure\. Undo$/);
  await expect.poll(() => chaff.messageIn(account.inbox, "Doubt")).toMatchObject({ tags: [] });
  await expect.poll(() => bar().focused()).toBe("undo");
  await bar().press(" ");
  await says(/^Unsure\./);
  await expect.poll(() => chaff.messageIn(account.inbox, "Doubt")).toMatchObject({ tags: ["chaff-unsure"] });
});

test("the mail's own HTML and CSS can neither restyle, hide nor cover the bar", async () => {
  const pixels = async ({ browser, frame }) => {
    const area = new mainWindow.DOMRect(0, 0, frame.offsetWidth, frame.offsetHeight - 1);
    const bitmap = await browser.browsingContext.currentWindowGlobal.drawSnapshot(area, 1, "white");
    const { width, height } = bitmap;
    const canvas = Object.assign(mainWindow.document.createElement("canvas"), { width, height });
    canvas.getContext("2d").drawImage(bitmap, 0, 0);
    return canvas.toDataURL();
  };
  const looks = [];
  for (const subject of ["Bare", "Styled"]) {
    await show(account.inbox, [subject]);
    await until(() => bar().run(({ window }, title) => window.document.title === title, subject), subject);
    await says(/^Unsure\./);
    await bar().movePointerAway();
    looks.push(await bar().run(pixels));
  }
  expect(looks[1] === looks[0], "the same pixels").toBe(true);
  const direction = ({ window }) => window.getComputedStyle(window.document.documentElement).direction;
  expect(await bar().run(direction), "the mail's styles apply to the mail").toBe("rtl");
  expect(await bar().run(({ host }) => host.shadowRoot)).toBeNull();

  await bar().click("good");
  await expect.poll(() => chaff.entry("Styled")).toMatchObject({ taught: "good" });
  await chaff.call("undo");
});

test("the bar stays out of replies, forwards and prints", async () => {
  await show(account.inbox, ["Doubt"]);
  await says(/^Unsure\./);
  const composed = async (command) => {
    const compose = await new Promise((resolve) => {
      Services.obs.addObserver(function opened(window) {
        Services.obs.removeObserver(opened, "domwindowopened");
        window.addEventListener("compose-editor-ready", () => resolve(window), { once: true, capture: true });
      }, "domwindowopened");
      tabmail.currentAbout3Pane.commandController.doCommand(command);
    });
    const markup = compose.document.getElementById("messageEditor").contentDocument.body.innerHTML;
    compose.close();
    return markup;
  };
  // A reply quotes the selection where there is one.
  await bar().run(({ window }) => window.getSelection().selectAllChildren(window.document.documentElement));
  for (const command of ["cmd_reply", "cmd_forwardInline"]) {
    const markup = await chaff.thunderbird.run(composed, command);
    expect(markup).toMatch(/heron|otter/);
    expect(markup).not.toMatch(/Chaff|Not junk/);
  }

  const heightInPrint = ({ browser, frame }) => {
    browser.browsingContext.mediumOverride = "print";
    const { height } = frame.getBoundingClientRect();
    browser.browsingContext.mediumOverride = "";
    return height;
  };
  expect(await bar().run(heightInPrint)).toBe(0);
  expect(await bar().run(({ frame }) => frame.offsetHeight)).toBeGreaterThan(0);
});

test.each(["tab", "window"])("the bar works in a %s of its own", async (location) => {
  const subject = `In a ${location}`;
  const folder = await fillLocalFolder(chaff.thunderbird, location, [junkLetter(subject)]);
  await chaff.call("changeSettings", {
    junkThreshold: 90,
    junkActions: { move: false, tag: false, markJunk: true, markRead: false },
  });
  const open = async (folderId, where) => {
    const { messages } = await browser.messages.list(folderId);
    return (await browser.messageDisplay.open({ messageId: messages[0].id, location: where })).id;
  };
  const tabId = await chaff.page.run(open, folder, location);
  await says(/^Junk\. It .+ your junk/);
  await bar().click("junk");
  await says(/^Junk\. You taught Chaff this very message\. Not junk Block… Undo Why\?$/);
  await expect.poll(() => messagesIn(chaff.thunderbird, folder)).toMatchObject([{ junk: true }]);
  await chaff.page.run((id) => browser.tabs.remove(id), tabId);
});

test("the setting takes the bar out of the open message, and puts it back", async () => {
  await show(account.junk, ["Second"]);
  await says("Junk.");
  await chaff.call("changeSettings", { showBar: false });
  await expect.poll(() => bar().text()).toBeNull();
  await show(account.junk, ["First"]);
  await chaff.call("changeSettings", { showBar: true });
  await says("Junk.");
});

test("the bar and the button in the spaces toolbar are back after a restart", async () => {
  const folder = await fillLocalFolder(chaff.thunderbird, "Kept", [junkLetter("Overnight")]);
  // An IMAP folder that is open at the start would ask for its password.
  await show(folder, ["Overnight"]);
  await chaff.thunderbird.quit();
  await chaff.thunderbird.launch();
  await show(folder, ["Overnight"]);
  await says("Junk.");
  const buttons = () => mainWindow.document.querySelectorAll("#spacesToolbarAddonsContainer button").length;
  await expect.poll(() => chaff.thunderbird.run(buttons)).toBe(1);
  expect(chaff.errors).toEqual([]);
});
