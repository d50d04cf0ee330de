import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { NO_BUCKET } from "../../src/engine/buckets/bucket";
import { readBackup, writeBackup } from "../../src/formats/chaff-files/backup";
import { sampleData } from "../unit/formats/chaff-files/sample-data";
import { newPath, ok } from "./support/chaff";

test("a backup with buckets, mail of no bucket and their scores comes back whole", async () => {
  const { data, places, time } = sampleData();
  const left = { model: "buckets", identity: "aa05" };
  data.lessons.push({
    ...left,
    category: NO_BUCKET,
    weight: 1,
    tokens: Float64Array.of(30, 31),
    origin: "user",
    time,
  });
  data.scores.push({ ...left, score: 2.5, likeliest: 3, taught: NO_BUCKET, assumed: 3 });
  const [backup, database, dump] = [newPath(), newPath(), newPath()];
  writeFileSync(backup, Buffer.from(await (await writeBackup(data, places, time)).arrayBuffer()));
  ok(["-d", database, "-R", backup]);
  ok(["-d", database, "-D", dump]);
  const { lessons, scores, buckets } = data;
  expect((await readBackup(gunzipSync(readFileSync(dump)))).data).toMatchObject({ lessons, scores, buckets });
});
