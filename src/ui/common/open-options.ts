import browser from "webextension-polyfill";

/** Shows a page of Chaff's tab, which is reused if it is open, and closes the calling popup. */
export async function openOptions(route: string): Promise<void> {
  const page = browser.runtime.getURL("ui/options/options.html");
  const url = `${page}#${route}`;
  const tabs = await browser.runtime.getContexts({ contextTypes: ["TAB"] });
  const open = tabs.find(({ documentUrl }) => documentUrl?.startsWith(page));
  if (open) await browser.tabs.update(open.tabId, { url, active: true });
  else await browser.tabs.create({ url });
  window.close();
}
