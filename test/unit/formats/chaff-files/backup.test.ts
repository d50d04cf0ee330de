import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { rate } from "../../../../src/engine/junk/rating";
import { Model } from "../../../../src/engine/model/model";
import { writeBackup } from "../../../../src/formats/chaff-files/backup";
import { writeShared } from "../../../../src/formats/chaff-files/shared-export";
import { readDatabase } from "../../../../src/formats/database-file";
import { bytesOf, cellsOf, failure, read } from "../helpers";
import { sampleData, sampleDataOfVersion3 } from "./sample-data";

const { data, places, time } = sampleData();
const packed = await bytesOf(await writeBackup(data, places, time));
const plain = gunzipSync(packed);
const PAYLOAD_AT = "chaff-backup 2\n".length + 4 + 32;

const contentOf = (model) =>
  model && {
    cells: cellsOf(model),
    totals: Array.from({ length: model.categories }, (_, i) => model.totals(i)),
  };
const comparable = ({ sources, ...rest }) => ({
  ...rest,
  sources: sources.map((each) => ({
    ...each,
    model: contentOf(each.model),
    bucketModel: contentOf(each.bucketModel),
  })),
});

function knowledgeOf({ lessons, sources, scores }) {
  const own = new Model();
  for (const { model, tokens, category, weight } of lessons) {
    if (model === "junk" && weight > 0) own.learn(tokens, category, weight);
  }
  return { own, sources, scores };
}

/** The backup with another manifest and a checksum to match, built from the specification alone. */
function withManifest(change) {
  const uint32 = (number) => Buffer.from(number.toString(16).padStart(8, "0"), "hex");
  const bodyAt = PAYLOAD_AT + 4 + plain.readUInt32BE(PAYLOAD_AT);
  const manifest = JSON.parse(plain.toString("utf8", PAYLOAD_AT + 4, bodyAt));
  change(manifest);
  const json = Buffer.from(JSON.stringify(manifest));
  const payload = Buffer.concat([uint32(json.length), json, plain.subarray(bodyAt)]);
  const checksum = createHash("sha256").update(payload).digest();
  return Buffer.concat([Buffer.from("chaff-backup 2\n"), uint32(payload.length), checksum, payload]);
}

describe("a backup", () => {
  test.each([
    ["as written", packed],
    ["unpacked", plain],
    ["gzipped once more", gzipSync(packed)],
  ])("reads back whole, %s", async (_, bytes) => {
    const file = await read(bytes);
    expect(comparable(file.data)).toEqual(comparable(data));
    expect(file.places).toEqual(places);
  });

  test("gives identical ratings, sources included", async () => {
    const message = { tokens: Float64Array.of(30, 7, 8, 1, 99), qsfKeys: Float64Array.of(0, 0, 0, 10, 9) };
    const before = rate(knowledgeOf(data), message);
    expect(rate(knowledgeOf((await read(packed)).data), message)).toEqual(before);
    expect(rate(knowledgeOf({ ...data, sources: [] }), message).score).not.toBe(before.score);
  });

  test.each([
    [1, { scores: [], lessonsTokeniser: 1 }],
    [2, {}],
    [3, comparable(sampleDataOfVersion3().data)],
  ])("of format version %i still opens", async (version, differing) => {
    const file = await read(
      readFileSync(new URL(`../../../fixtures/backups/version-${version}.gz`, import.meta.url)),
    );
    expect({ ...comparable(file.data), settings: null }).toEqual({
      ...comparable(data),
      ...differing,
      settings: null,
    });
    expect(file.data.settings).toMatchObject({ junkThreshold: 95, ignoredWords: ["acme"], keepWords: true });
    expect(file.places).toEqual(places);
  });

  test("gets the default for a setting that it lacks", async () => {
    const file = await read(withManifest((manifest) => delete manifest.settings.historyDays));
    expect(file.data.settings).toMatchObject({
      historyDays: DEFAULT_SETTINGS.historyDays,
      junkThreshold: 95,
    });
  });

  test("cut off anywhere is called truncated", async () => {
    for (const bytes of [packed, plain]) {
      for (let length = "chaff-".length; length < bytes.length; length += length < 60 ? 1 : 13) {
        expect(await failure(read(bytes.subarray(0, length))), `${length}`).toEqual({
          code: "fileTruncated",
          detail: "file",
        });
      }
    }
  });

  test("with any byte of its content changed is called damaged", async () => {
    for (let at = PAYLOAD_AT - 32; at < plain.length; at += 7) {
      const changed = Buffer.from(plain);
      changed[at] ^= 1;
      expect(await failure(read(changed))).toEqual({ code: "fileDamaged", detail: "file" });
    }
  });

  test.each([
    ["format", Buffer.from("chaff-backup 5\nanything")],
    ["tokeniser", withManifest((manifest) => manifest.tokeniserVersion++)],
    ["hash", withManifest((manifest) => manifest.hashVersion++)],
  ])("of a later %s is called newer", async (_, bytes) => {
    expect(await failure(read(bytes))).toEqual({ code: "fileNewer", detail: "file" });
  });

  test.each([
    ["file:lessons.0.weight", ({ lessons }) => Object.assign(lessons[0], { weight: -1 })],
    ["file:lessons", ({ lessons }) => Object.assign(lessons[0], { category: 2 })],
    ["file:lessons", ({ lessons }) => Object.assign(lessons[1], { identity: "aa01" })],
    ["file:lessons", ({ buckets }) => buckets.pop()],
    ["file:buckets", ({ buckets }) => buckets.push(buckets[0])],
    ["file:rules.0.field", ({ rules }) => Object.assign(rules[0], { field: "body" })],
    ["file", ({ lessons }) => Object.assign(lessons[0], { tokens: 2 ** 40 })],
    ["file", ({ sources }) => sources.pop()],
  ])("that breaks a rule is called damaged at %s", async (detail, change) => {
    expect(await failure(read(withManifest(change)))).toEqual({ code: "fileDamaged", detail });
  });
});

describe("a shared export", () => {
  test("of format version 1 still opens", async () => {
    const { model } = await read(
      readFileSync(new URL("../../../fixtures/shared/version-1.gz", import.meta.url)),
    );
    expect([...model.lookUp(Float64Array.of(30, 1, 7), 2)]).toEqual([1, 2, 0, 2, 1, 0]);
  });

  const { own, sources } = knowledgeOf(data);
  const exported = async (knowledge, at = time) => bytesOf(await writeShared(knowledge, at));

  test("holds the user's counts and none of their text", async () => {
    const bytes = await exported({ own, sources: [] });
    const file = await read(bytes);
    expect(file).toMatchObject({ format: "shared", keys: "tokens", lists: [], words: [] });
    expect(contentOf(file.model)).toEqual(contentOf(own));
    const manifest = JSON.parse(/\{.*\]\}/.exec(gunzipSync(bytes).toString("latin1", PAYLOAD_AT + 4))[0]);
    expect(Object.keys(manifest)).toEqual(["tokeniserVersion", "hashVersion", "time", "model"]);
  });

  test("includes imported counts, but not other people's databases", async () => {
    const others = new Model();
    others.learn(Float64Array.of(555), 1, 50);
    const bytes = await exported({
      own,
      sources: [...sources, { role: "shared", keys: "tokens", model: others }],
    });
    const tokens = new Set(cellsOf((await read(bytes)).model).map(([token]) => token));
    expect([...tokens]).toEqual([1, 7, 8, 30, 2 ** 48 + 5, 2 ** 53 - 1]);
  });

  test("has the same id for the same counts, and another for others", async () => {
    const idOf = async (knowledge, at) => (await read(await exported(knowledge, at))).id;
    expect(await idOf({ own, sources: [] }, 1)).toBe(await idOf({ own, sources: [] }, 2));
    expect(await idOf({ own, sources: [] }, 1)).not.toBe(await idOf({ own, sources }, 1));
  });
});

test("a file above the limit is refused, before and after unpacking", async () => {
  const tooLarge = { code: "fileTooLarge", detail: "500 MB" };
  const megabyte = new Blob([Buffer.alloc(2 ** 20)]);
  const large = new Blob(Array(501).fill(megabyte));
  expect(await failure(readDatabase([{ name: "file", blob: large }], { categories: {} }))).toEqual(tooLarge);
  const packedMegabyte = gzipSync(Buffer.alloc(2 ** 20));
  expect(await failure(read(Buffer.concat(Array(501).fill(packedMegabyte))))).toEqual(tooLarge);
});
