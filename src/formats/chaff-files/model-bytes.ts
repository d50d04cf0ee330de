import { bytesToHex } from "@noble/hashes/utils.js";
import * as v from "valibot";
import { ChaffError } from "../../engine/chaff-error";
import { Model } from "../../engine/model/model";
import { type ByteReader, sha256, tokenBytes, uint32Bytes } from "../encodings/binary";
import { type Bytes, joinBytes } from "../encodings/bytes";
import { wholeSchema } from "./chaff-file";

/** What the manifest says of a model: one entry for each category. */
export function modelSchema(maxCategories: number) {
  return v.pipe(
    v.array(v.object({ lessons: wholeSchema, weight: wholeSchema, entries: wholeSchema })),
    v.maxLength(maxCategories),
  );
}

type ModelOutline = v.InferOutput<ReturnType<typeof modelSchema>>;

/** Tokens are sorted, so the bytes depend on the counts alone and do not show which tokens came together. */
export function writeModel(model: Model): { outline: ModelOutline; body: Bytes[] } {
  const tokensOf = Array.from({ length: model.categories }, (): number[] => []);
  model.forEachCell((token, category) => tokensOf[category]?.push(token));
  const body: Bytes[] = [];
  const outline = tokensOf.map((unsorted, category) => {
    const tokens = new Float64Array(unsorted).sort();
    const width = category + 1;
    const counts = model.lookUp(tokens, width).filter((_, at) => at % width === category);
    body.push(tokenBytes(tokens), uint32Bytes(counts));
    const { lessons, weight } = model.totals(category);
    return { lessons, weight, entries: tokens.length };
  });
  return { outline, body };
}

export function readModel(outline: ModelOutline, body: ByteReader): Model {
  const model = new Model();
  outline.forEach(({ lessons, weight, entries }, category) => {
    let previous = 0;
    for (const token of body.tokens(entries)) {
      if (token <= previous) throw new ChaffError("fileDamaged", "tokens");
      model.addCount(token, category, body.uint32());
      previous = token;
    }
    model.addTotals(category, lessons, weight);
  });
  return model;
}

/** The same for the same counts, whatever the order, encoding or compression of the file that held them. */
export async function contentDigest(models: Model[], others: string[] = []): Promise<string> {
  const written = models.map(writeModel);
  const text = JSON.stringify([written.map(({ outline }) => outline), others.toSorted()]);
  const digest = await sha256(
    joinBytes([new TextEncoder().encode(text), ...written.flatMap(({ body }) => body)]),
  );
  return bytesToHex(digest.subarray(0, 16));
}
