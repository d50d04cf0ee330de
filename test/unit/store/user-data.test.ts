import { expect, test } from "vitest";
import { emptyData } from "../../../src/formats/imported-data";
import { EXAMINED_SIDES } from "../../../src/pipeline/rows";
import { replaceUserData } from "../../../src/store/user-data";
import { openStore } from "./store-kit";

test("after a restore or a reset, recent mail is examined and senders are noted again", async () => {
  const store = await openStore();
  const mail = [{ fingerprint: 7 }];
  await store.database.putMeta("sendersNoted", true);
  for (const bag of [...EXAMINED_SIDES, "account1://INBOX"]) await store.examined.add(bag, mail);

  await replaceUserData(store, async ({ settings }) => ({ data: emptyData(settings), replaced: null }));
  expect(await store.database.getMeta("sendersNoted")).toBeUndefined();
  for (const side of EXAMINED_SIDES) expect((await store.examined.count(side, mail)).size).toBe(0);
  // Or the inbox's mail would be taken for new.
  expect((await store.folders.copies("account1://INBOX", mail)).size).toBe(1);
});
