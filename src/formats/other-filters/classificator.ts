import * as v from "valibot";
import { MAX_BUCKETS } from "../../engine/buckets/bucket";
import { ChaffError } from "../../engine/chaff-error";
import { CATEGORY } from "../../engine/decision/verdict";
import { contentDigest } from "../chaff-files/model-bytes";
import { type CategoryUse, type Counts, MAX_COUNT, Tally } from "./counts";
import { tokensOfWord } from "./foreign-tokens";

const OBVIOUS_USE = new Map<string, CategoryUse>([
  ["spam", "junk"],
  ["junk", "junk"],
  ["ham", "good"],
  ["good", "good"],
]);

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const countSchema = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_COUNT));

export function isClassificatorJson(text: string): boolean {
  return /^\s*\{/.test(text) && /"(?:docCount|wordFrequencyCount)"\s*:/.test(text);
}

/** The output of classificator's `toJson()`. Buckets hold good mail, so they also count as good. */
export async function readClassificatorJson(
  text: string,
  chosen: Record<string, CategoryUse>,
): Promise<Counts> {
  const { docCount, wordFrequencyCount } = parse(text);
  const categories = countsIn(docCount, "docCount").map(([name, messages]) => ({
    name,
    messages,
    use: (Object.hasOwn(chosen, name) ? chosen[name] : OBVIOUS_USE.get(name.trim().toLowerCase())) ?? null,
  }));
  const buckets = categories.filter(({ use }) => use === "bucket");
  if (buckets.length > MAX_BUCKETS) throw new ChaffError("limitReached", String(MAX_BUCKETS));

  const [junkTally, bucketTally] = [new Tally(), new Tally()];
  const messages = [0, 0];
  for (const category of categories) {
    const isUsed = category.use !== null && category.use !== "skip";
    const side = category.use === "junk" ? CATEGORY.junk : CATEGORY.good;
    if (isUsed) messages[side] = (messages[side] ?? 0) + category.messages;
    const bucket = buckets.indexOf(category);
    const words = Object.hasOwn(wordFrequencyCount, category.name) ? wordFrequencyCount[category.name] : {};
    for (const [word, count] of countsIn(words, "wordFrequencyCount")) {
      const tokens = isUsed ? tokensOfWord(word) : [];
      junkTally.add(tokens, only(side, count));
      if (bucket >= 0) bucketTally.add(tokens, only(bucket, count));
    }
  }

  const model = junkTally.toModel(messages, "occurrences");
  const bucketModel = bucketTally.toModel(
    buckets.map((bucket) => bucket.messages),
    "occurrences",
  );
  const names = buckets.map(({ name }) => name);
  return {
    id: await contentDigest([model, bucketModel], names),
    keys: "tokens",
    model,
    lists: [],
    words: [],
    entries: junkTally.entries,
    categories,
    buckets: names.length > 0 ? { names, model: bucketModel } : null,
  };
}

function only(category: number, count: number): number[] {
  return [...new Array<number>(category).fill(0), count];
}

function parse(text: string): { docCount: unknown; wordFrequencyCount: Record<string, unknown> } {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new ChaffError(isLeftOpen(text) ? "fileTruncated" : "fileDamaged");
  }
  if (!isObject(json) || !isObject(json.wordFrequencyCount))
    throw new ChaffError("fileDamaged", "wordFrequencyCount");
  return { docCount: json.docCount, wordFrequencyCount: json.wordFrequencyCount };
}

function isLeftOpen(json: string): boolean {
  const structure = json.replace(/"(?:[^"\\]|\\.?)*(?:"|$)|[^{}"]+/g, "");
  return structure.replaceAll("}", "").length > structure.replaceAll("{", "").length;
}

/** Checked by hand, as a schema for records drops the ordinary words "constructor" and "prototype". */
function countsIn(value: unknown, field: string): [string, number][] {
  if (!isObject(value)) throw new ChaffError("fileDamaged", field);
  return Object.entries(value).map(([key, count]) => {
    if (v.is(countSchema, count)) return [key, count];
    // classificator's own count for such a word is no number, as it adds to what every object inherits.
    if (key in Object.prototype) return [key, 0];
    throw new ChaffError("fileDamaged", field);
  });
}
