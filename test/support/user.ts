// What a person does in Thunderbird's own window.
import { keepOffline, select } from "./accounts";
import { ADDON_ID } from "./thunderbird";
import { until } from "./waiting";

/** Selects messages and gives one of Thunderbird's commands, such as `cmd_markAsJunk` or `cmd_archive`. */
export async function command(thunderbird, folderId, subjects, name) {
  await select(thunderbird, folderId, subjects);
  await thunderbird.run((id) => tabmail.currentAbout3Pane.commandController.doCommand(id), name);
}

/** Selects messages and moves them by the call that a drop on a folder makes. */
export async function drag(thunderbird, folderId, subjects, targetId) {
  await select(thunderbird, folderId, subjects);
  await moveUnselected(thunderbird, folderId, subjects, targetId);
}

/** A drag on IMAP that teaches at once. Without an offline copy, the lesson waits until the target is fetched. */
export async function dragKept(thunderbird, folderId, subjects, targetId) {
  await keepOffline(thunderbird, folderId);
  await drag(thunderbird, folderId, subjects, targetId);
}

export function moveUnselected(thunderbird, folderId, subjects, targetId, { copy = false } = {}) {
  return thunderbird.run(
    (from, wanted, to, move) =>
      MailServices.copy.copyMessages(
        folderAt(from),
        messagesAt(from, wanted),
        folderAt(to),
        move,
        null,
        mainWindow.msgWindow,
        true,
      ),
    folderId,
    subjects,
    targetId,
    !copy,
  );
}

export function tag(thunderbird, folderId, subjects, key) {
  return thunderbird.run(
    (id, wanted, keyword) => folderAt(id).addKeywordsToMessages(messagesAt(id, wanted), keyword),
    folderId,
    subjects,
    key,
  );
}

/** Presses Alt+Shift and a letter in the main window. */
export function pressShortcut(thunderbird, letter) {
  return thunderbird.run((key) => {
    const input = Cc["@mozilla.org/text-input-processor;1"].createInstance(Ci.nsITextInputProcessor);
    input.beginInputTransactionForTests(mainWindow);
    const chord = [{ key: "Alt" }, { key: "Shift" }, { key, code: `Key${key}`, keyCode: key.charCodeAt(0) }];
    const events = chord.map((each) => new mainWindow.KeyboardEvent("", each));
    for (const event of events) input.keydown(event);
    for (const event of events.reverse()) input.keyup(event);
  }, letter);
}

/** Right-clicks the selected message, or the shown folder, and chooses Chaff's item with that label. */
export async function chooseFromMenu(thunderbird, on, label) {
  const menuId = on === "folder" ? "folderPaneContext" : "mailContext";
  const open = (id) => {
    const pane = tabmail.currentAbout3Pane;
    const menu = pane.document.getElementById(id);
    if (menu.state !== "closed") return menu.state === "open";
    const row =
      id === "mailContext"
        ? pane.threadTree.getRowAtIndex(pane.threadTree.selectedIndex)
        : pane.folderTree.selectedRow.querySelector(".name");
    const { x, y } = row.getBoundingClientRect();
    const details = { bubbles: true, button: 2, clientX: x + 5, clientY: y + 5, view: pane };
    row.dispatchEvent(new pane.MouseEvent("contextmenu", details));
  };
  const choose = (id, wanted, addOnId) => {
    const menu = tabmail.currentAbout3Pane.document.getElementById(id);
    const ours = menu.querySelectorAll(`menuitem[id^="${addOnId.replace(/\W/g, "_")}"]`);
    const item = [...ours].find((each) => each.getAttribute("label") === wanted);
    if (!item) menu.hidePopup();
    if (!item) throw new Error(`The menu has only: ${[...ours].map((each) => each.getAttribute("label"))}`);
    item.doCommand();
    menu.hidePopup();
    return true;
  };
  const chosen = async () =>
    (await thunderbird.run(open, menuId)) && thunderbird.run(choose, menuId, label, ADDON_ID);
  await until(chosen, `the menu item ${label}`);
}

/** Suspends the background script, as Thunderbird does when it has been idle. */
export function suspendBackground(thunderbird) {
  return thunderbird.run(() => addOn.terminateBackground());
}

export function backgroundState(thunderbird) {
  return thunderbird.run(() => addOn.backgroundState);
}

export function switchAddOn(thunderbird, on) {
  return thunderbird.run(
    async (id, enable) => {
      const { AddonManager } = ChromeUtils.importESModule("resource://gre/modules/AddonManager.sys.mjs");
      await (await AddonManager.getAddonByID(id))[enable ? "enable" : "disable"]();
    },
    ADDON_ID,
    on,
  );
}

/** As accepting the prompt for an optional permission does. */
export function grant(thunderbird, permission) {
  return thunderbird.run(async (name) => {
    const { ExtensionPermissions } = ChromeUtils.importESModule(
      "resource://gre/modules/ExtensionPermissions.sys.mjs",
    );
    await ExtensionPermissions.add(addOn.id, { permissions: [name], origins: [] }, addOn);
  }, permission);
}

/** Edit > Undo. */
export function editUndo(thunderbird) {
  return thunderbird.run(() => mainWindow.goDoCommand("cmd_undo"));
}

export function untag(thunderbird, folderId, subjects, key) {
  return thunderbird.run(
    (id, wanted, keyword) => folderAt(id).removeKeywordsFromMessages(messagesAt(id, wanted), keyword),
    folderId,
    subjects,
    key,
  );
}
