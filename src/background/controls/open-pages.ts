import browser from "webextension-polyfill";
import type { Message } from "../../engine/mail/message-ref";
import { openDialog } from "../../thunderbird/window/opening";

const DIALOG = { page: "ui/block/block.html", width: 560, height: 520 };

export function openBlockDialog({ id }: Message): Promise<void> {
  return openDialog(browser.runtime.getURL(`${DIALOG.page}?message=${id}`), DIALOG.width, DIALOG.height);
}

export async function openOptions(route: string): Promise<void> {
  await browser.tabs.create({ url: browser.runtime.getURL(`ui/options/options.html#${route}`) });
}
