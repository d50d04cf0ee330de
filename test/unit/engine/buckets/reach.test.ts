import { expect, test } from "vitest";
import { withFolderIds } from "../../../../src/engine/buckets/bucket";
import { accountsCrossed, folderFor, serves } from "../../../../src/engine/buckets/reach";

const account = (id, ...uses) => ({ id, folders: uses.map((use) => ({ id: `${id}/${use}`, use })) });
const ACCOUNTS = [
  account("home", "inbox", "bills"),
  account("work", "inbox", "bills"),
  account("local", "bills"),
];
const bucket = (more) => ({ tag: null, folderId: "home/bills", elsewhere: {}, ...more });

test.each([
  ["stays in its account", {}, null, false],
  ["is tagged where it is", { tag: "bills" }, null, true],
  ["goes to its own folder", { elsewhere: { work: "work/bills" } }, "work/bills", true],
  ["crosses where the user chose that", { elsewhere: { work: "home/bills" } }, "home/bills", true],
  ["goes to a folder where no mail arrives", { folderId: "local/bills" }, "local/bills", true],
  ["crosses as before in an older bucket", { elsewhere: undefined }, "home/bills", true],
  ["is left out of a limited bucket", { tag: "bills", accountIds: ["home"] }, null, false],
])("another account's mail %s", (_, more, folderId, isServed) => {
  expect([folderFor(bucket(more), "work", ACCOUNTS), serves(bucket(more), "work", ACCOUNTS)]).toEqual([
    folderId,
    isServed,
  ]);
});

test("only an older bucket in a mailbox of its own crosses unasked", () => {
  const crossed = (more) => accountsCrossed(bucket(more), ACCOUNTS).map(({ id }) => id);
  expect(crossed({ elsewhere: undefined })).toEqual(["work"]);
  expect(crossed({ elsewhere: { work: "home/bills" } })).toEqual([]);
  expect(crossed({ elsewhere: undefined, folderId: "local/bills" })).toEqual([]);
});

test("all of a bucket's folders follow a renaming, and an older bucket stays one", () => {
  const newId = (id) => (id === "gone" ? null : `${id}2`);
  expect(withFolderIds(bucket({ elsewhere: { work: "w", club: "gone" } }), newId)).toEqual(
    bucket({ folderId: "home/bills2", elsewhere: { work: "w2" } }),
  );
  expect(withFolderIds(bucket({ elsewhere: undefined }), newId).elsewhere).toBeUndefined();
});
