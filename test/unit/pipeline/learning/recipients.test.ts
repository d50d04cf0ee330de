import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import { allowRecipients } from "../../../../src/pipeline/learning/sent-mail";
import { openStore, storeSettings } from "../../store/store-kit";

const SENT = { id: "a://Sent", accountId: "a", use: "sent" };

test.each([
  ["stays on", true, ["pal@abroad.test"]],
  ["is switched off", false, []],
])("the Sent folder is listed while the setting %s", async (_, isOn, allowed) => {
  const store = await openStore();
  await store.configure(() => storeSettings(store, { allowRecipients: true }));
  async function* pagesIn() {
    // The change is on disk, and not yet in memory.
    await storeSettings(store, { allowRecipients: isOn });
    yield [{ recipients: ["Pen Pal <pal@abroad.test>"], time: 1, size: 100_000 }];
  }
  const mail = { pagesIn, accounts: async () => [{ id: "a", addresses: [], folders: [SENT] }] };
  await allowRecipients({ mail, records: store, clock: Date, notify: { changed() {} } });
  expect((await store.lists.all()).map(({ pattern }) => pattern)).toEqual(allowed);
});
