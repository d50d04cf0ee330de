import type { Message } from "../../engine/mail/message-ref";
import { allOf } from "../messages/queries";

export interface MenuItem {
  id: string;
  title: string;
  on: "messages" | "folder";
  parentId?: string;
}

export interface MenuClick {
  id: string;
  messages: Promise<Message[]>;
  folderId: string | undefined;
}

export async function showMenus(items: readonly MenuItem[]): Promise<void> {
  await messenger.menus.removeAll();
  for (const { id, title, on, parentId } of items) {
    messenger.menus.create({
      id,
      parentId,
      title: literal(title),
      contexts: [on === "folder" ? "folder_pane" : "message_list"],
    });
  }
}

/** An item that is not there yet gets its title with the next change. */
export async function retitleMenuItem(id: string, title: string): Promise<void> {
  await messenger.menus.update(id, { title: literal(title) }).catch(() => undefined);
}

/** A lone ampersand would mark an access key, and %s stand for the selected text. */
function literal(title: string): string {
  return title.replaceAll("&", "&&").replaceAll("%s", "%\u200bs");
}

export function listenToMenus(clicked: (click: MenuClick) => void): void {
  messenger.menus.onClicked.addListener(({ menuItemId, selectedMessages, selectedFolders }) =>
    clicked({
      id: String(menuItemId),
      messages: selectedMessages ? allOf(selectedMessages) : Promise.resolve([]),
      folderId: selectedFolders?.[0]?.id,
    }),
  );
}

export function listenToShortcuts(pressed: (command: string) => void): void {
  messenger.commands.onCommand.addListener((command) => pressed(command));
}
