import { expect, test } from "vitest";
import { refuseHarmful } from "../../../../src/background/data/harmful-settings";
import { DEFAULT_ACCOUNT, DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { FolderMap } from "../../../../src/pipeline/common/folder-map";

const USES = { Inbox: "inbox", Spam: "junk", Bills: null, Receipts: null, Doubt: null };
const folders = Object.entries(USES).map(([name, use]) => ({ id: `a://${name}`, accountId: "a", name, use }));
const accounts = [{ id: "a", addresses: ["me@bücher.test"], folders }];
const buckets = [{ id: 1, folderId: "a://Bills", elsewhere: { b: "a://Receipts" } }];

const withFolders = (chosen) => ({ accounts: { a: { ...DEFAULT_ACCOUNT, ...chosen } } });

function changing(change, earlier = {}) {
  const before = { ...DEFAULT_SETTINGS, ...earlier };
  return () => refuseHarmful(before, { ...before, ...change }, new FolderMap(accounts, before, buckets));
}

test.each(["me@bücher.test", "me@xn--bcher-kva.test"])("the own address %s is no trap", (address) => {
  expect(changing({ trapAddresses: ["old@home.test", address] })).toThrow(`ownAddressAsTrap: ${address}`);
});

test.each([
  [{ junkFolderId: "a://Bills" }, "Bills"],
  [{ unsureFolderId: "a://Bills" }, "Bills"],
  [{ junkFolderId: "a://Receipts" }, "Receipts"],
  [{ junkFolderId: "a://Inbox" }, "Inbox"],
  [{ unsureFolderId: "a://Spam" }, "Spam"],
  [{ junkFolderId: "a://Doubt", unsureFolderId: "a://Doubt" }, "Doubt"],
])("a folder with another use is refused: %o", (chosen, name) => {
  expect(changing(withFolders(chosen))).toThrow(`folderTaken: ${name}`);
});

test("other addresses and free folders are taken", () => {
  const chosen = withFolders({ junkFolderId: "a://Spam", unsureFolderId: "a://Doubt" });
  expect(changing({ trapAddresses: ["me+bait@bücher.test"], ...chosen })).not.toThrow();
});

test("a harmful value that is there already bars no other change", () => {
  const earlier = { trapAddresses: ["me@bücher.test"], ...withFolders({ junkFolderId: "a://Bills" }) };
  expect(changing({ paused: true }, earlier)).not.toThrow();
});
