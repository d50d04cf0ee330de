import { expect, test } from "vitest";
import { idAfter } from "../../../../src/engine/buckets/bucket";
import { merged } from "../../../../src/engine/data/merge";
import { DEFAULT_ACCOUNT, DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { inThisProfile, placesOf } from "../../../../src/pipeline/common/folder-mapping";

const data = (parts) => ({
  lessons: [],
  scores: [],
  lessonsTokeniser: 2,
  sources: [],
  lists: [],
  rules: [],
  buckets: [],
  nextBucketId: idAfter(parts.buckets ?? []),
  said: [],
  words: [],
  settings: DEFAULT_SETTINGS,
  ...parts,
});
const bucket = (id, name, folderId = null) => ({ id, name, colour: "#000000", tag: null, folderId });
const lesson = (model, identity, category, time = 1) => ({ model, identity, category, time, tokens: [] });

test("merging matches buckets by name, lets the later lesson win, and is the same when done twice", () => {
  const present = data({ buckets: [bucket(0, "Work")], lessons: [lesson("junk", "a", 0, 2)] });
  const incoming = data({
    buckets: [bucket(0, "Bills"), bucket(1, "Work")],
    lessons: [lesson("junk", "a", 1), lesson("buckets", "b", 0), lesson("buckets", "c", 1)],
    rules: [{ field: "subject", contains: "invoice", target: 0 }],
    settings: { ...DEFAULT_SETTINGS, paused: true },
  });
  const once = merged(present, incoming);
  expect(once).toEqual(
    data({
      buckets: [bucket(0, "Work"), bucket(1, "Bills")],
      lessons: [lesson("junk", "a", 0, 2), lesson("buckets", "b", 1), lesson("buckets", "c", 0)],
      rules: [{ field: "subject", contains: "invoice", target: 1 }],
    }),
  );
  expect(merged(once, incoming)).toEqual(once);
});

test("a restore finds accounts by address, not by id, and reports what is not there", () => {
  const profile = (...accounts) => ({ accounts, all: accounts.flatMap(({ folders }) => folders) });
  const account = (id, name, paths) => ({
    ...{ id, name, type: "imap", addresses: [`${name}@home.test`] },
    folders: paths.map((path) => ({ id: `${id}:/${path}`, accountId: id, path })),
  });
  const accounts = {
    one: { ...DEFAULT_ACCOUNT, junkFolderId: "one://Bin" },
    two: { ...DEFAULT_ACCOUNT, enabled: false },
  };
  const saved = data({
    settings: { ...DEFAULT_SETTINGS, accounts },
    buckets: [bucket(0, "Bills", "one://Bills")],
  });
  const places = placesOf(
    saved,
    profile(account("one", "home", ["/Bin", "/Bills"]), account("two", "work", [])),
  );

  const restored = inThisProfile(
    saved,
    places,
    profile(account("one", "club", ["/Bin", "/Bills"]), account("two", "home", ["/Bin"])),
  );
  expect(restored.data.settings.accounts).toEqual({ two: { ...DEFAULT_ACCOUNT, junkFolderId: "two://Bin" } });
  expect(restored.data.buckets).toEqual([bucket(0, "Bills")]);
  expect(restored.missing).toEqual(["work", "home/Bills"]);
});
