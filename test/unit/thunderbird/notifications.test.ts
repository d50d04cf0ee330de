import { afterEach, expect, test, vi } from "vitest";
import { showInFolder } from "../../../src/thunderbird/window/notifications";

vi.mock("webextension-polyfill", () => ({ default: {} }));
afterEach(() => vi.unstubAllGlobals());

test("with no mail tab open, a message is shown in a new one", async () => {
  const setSelectedMessages = vi.fn();
  vi.stubGlobal("messenger", {
    tabs: { query: async () => [], update: vi.fn() },
    // As Manifest V3 names it.
    mailTabs: { create: async () => ({ tabId: 7 }), update: vi.fn(), setSelectedMessages },
  });
  await showInFolder({ id: 3, folderId: "account1://INBOX" });
  expect(setSelectedMessages).toHaveBeenCalledWith(7, [3]);
});
