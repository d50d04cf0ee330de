import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { inThisProfile, placesOf } from "../../../../src/pipeline/common/folder-mapping";

function profile(ids) {
  const accounts = Object.entries(ids).map(([name, id]) => ({
    ...{ id, name, type: "imap", addresses: [`me@${name}.test`] },
    folders: [{ id: `${id}://Bills`, accountId: id, path: "/Bills" }],
  }));
  return { accounts, all: accounts.flatMap(({ folders }) => folders) };
}

test("a bucket's folders and accounts get the ids of the profile that restores it", () => {
  const bucket = {
    folderId: "a://Bills",
    elsewhere: { b: "b://Bills", c: "a://Bills" },
    accountIds: ["a", "b", "c"],
  };
  const data = { settings: DEFAULT_SETTINGS, buckets: [bucket] };
  const places = placesOf(data, profile({ home: "a", work: "b", club: "c" }));
  const restored = inThisProfile(data, places, profile({ home: "b", work: "a" }));
  expect(restored.data.buckets).toEqual([
    { folderId: "b://Bills", elsewhere: { a: "a://Bills" }, accountIds: ["b", "a"] },
  ]);
  expect(restored.missing).toEqual(["club"]);
});
