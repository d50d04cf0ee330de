import * as v from "valibot";
import { CATEGORY } from "../../engine/decision/verdict";
import type { Knowledge } from "../../engine/junk/knowledge";
import { pooledCounts } from "../../engine/junk/source-counts";
import { Model } from "../../engine/model/model";
import type { Bytes } from "../encodings/bytes";
import { readChaffFile, writeChaffFile } from "./chaff-file";
import { modelSchema, readModel, writeModel } from "./model-bytes";

/** The user's own and imported counts as they weigh in a rating. Other people's databases are not passed on. */
export function writeShared({ own, sources }: Knowledge, time: number): Promise<Blob> {
  const imported = sources.filter(({ role, keys }) => role === "imported" && keys === "tokens");
  const { outline, body } = writeModel(imported.length === 0 ? own : pooledModel({ own, sources: imported }));
  return writeChaffFile("shared", { time, model: outline }, body);
}

export function readShared(bytes: Bytes): Promise<Model> {
  return readChaffFile(bytes, v.object({ model: modelSchema(2) }), ({ model }, body) =>
    readModel(model, body),
  );
}

function pooledModel(knowledge: Knowledge): Model {
  const parts = [knowledge.own, ...knowledge.sources.map(({ model }) => model)];
  const all: number[] = [];
  for (const part of parts) part.forEachCell((token) => all.push(token));
  const tokens = new Float64Array(all).sort().filter((token, i, sorted) => token !== sorted[i - 1]);
  const pooled = pooledCounts(knowledge, { tokens });
  const model = new Model();
  for (const [category, weight] of [
    [CATEGORY.good, pooled.goodWeight],
    [CATEGORY.junk, pooled.junkWeight],
  ] as const) {
    for (let i = 0; i < tokens.length; i++) {
      model.addCount(tokens[i] as number, category, Math.round(pooled.counts[2 * i + category] as number));
    }
    const lessons = parts.reduce((sum, part) => sum + part.totals(category).lessons, 0);
    model.addTotals(category, lessons, Math.ceil(weight));
  }
  return model;
}
