import "fake-indexeddb/auto";
import { expect, test, vi } from "vitest";
import { allowRecipients } from "../../../../src/background/teaching/recipients";
import { messagesIn } from "../../../../src/thunderbird/messages/queries";
import { openStore, storeSettings } from "../../store/store-kit";

vi.mock("../../../../src/thunderbird/messages/queries", () => ({ messagesIn: vi.fn() }));
vi.mock("../../../../src/background/runtime/changes", () => ({ broadcastChange: vi.fn() }));
vi.mock("../../../../src/background/training/sent-mail", () => ({
  withoutAutomatic: async (_, sent) => sent,
}));
vi.mock("../../../../src/background/folder-map", () => ({
  loadFolderMap: async () => ({ sentIds: ["a://Sent"], ownAddresses: new Set() }),
}));

test.each([
  ["stays on", true, ["pal@abroad.test"]],
  ["is switched off", false, []],
])("the Sent folder is listed while the setting %s", async (_, isOn, allowed) => {
  const store = await openStore();
  await store.configure(() => storeSettings(store, { allowRecipients: true }));
  messagesIn.mockImplementation(async () => {
    // The change is on disk, and not yet in memory.
    await storeSettings(store, { allowRecipients: isOn });
    return [{ recipients: ["Pen Pal <pal@abroad.test>"], time: 1 }];
  });
  await allowRecipients(store);
  expect((await store.lists.all()).map(({ pattern }) => pattern)).toEqual(allowed);
});
