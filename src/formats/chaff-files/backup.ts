import * as v from "valibot";
import { bucketSchema, idAfter, MAX_BUCKET_IDS, NO_BUCKET } from "../../engine/buckets/bucket";
import { ChaffError } from "../../engine/chaff-error";
import { listsOfOldRelease } from "../../engine/data/merge-lists";
import { saidSchema } from "../../engine/data/said-times";
import { readSettings } from "../../engine/data/settings";
import type { NamedSource, Places, UserData } from "../../engine/data/user-data";
import { MAX_RULES, ruleSchema } from "../../engine/decision/rules";
import { SIGNS } from "../../engine/junk/signs";
import type { Lesson } from "../../engine/lessons/lesson";
import { listEntrySchema, MAX_LIST_ENTRIES } from "../../engine/senders/list-entry";
import { senderSchema, sentSchema } from "../../engine/senders/sender";
import { TOKEN_KINDS } from "../../engine/tokens/token-kinds";
import { type ByteReader, tokenBytes } from "../encodings/binary";
import type { Bytes } from "../encodings/bytes";
import { readChaffFile, wholeSchema, writeChaffFile } from "./chaff-file";
import { modelSchema, readModel, writeModel } from "./model-bytes";

const MAX_LESSON_WEIGHT = 1_000_000;
/** The last moment that a `Date` can hold. */
const timeSchema = v.pipe(v.number(), v.minValue(0), v.maxValue(8.64e15));
const textSchema = v.pipe(v.string(), v.maxLength(4096));

const categorySchema = v.pipe(wholeSchema, v.maxValue(MAX_BUCKET_IDS - 1));

const lessonSchema = v.object({
  model: v.picklist(["junk", "buckets", "sent"]),
  identity: v.pipe(textSchema, v.minLength(1)),
  category: wholeSchema,
  weight: v.pipe(wholeSchema, v.maxValue(MAX_LESSON_WEIGHT)),
  origin: v.picklist(["user", "training"]),
  time: timeSchema,
  tokens: wholeSchema,
  sender: v.optional(senderSchema),
  sent: v.optional(sentSchema),
});

const scoreSchema = v.object({
  model: lessonSchema.entries.model,
  identity: lessonSchema.entries.identity,
  score: v.pipe(v.number(), v.finite()),
  likeliest: v.optional(bucketSchema.entries.id),
  taught: v.nullable(categorySchema),
  assumed: v.nullable(categorySchema),
  signs: v.optional(v.pipe(v.array(v.picklist(SIGNS)), v.readonly())),
  familiar: v.optional(v.boolean()),
  question: v.optional(v.picklist(["open", "answered", "kept"])),
});

const sourceSchema = v.object({
  id: v.pipe(textSchema, v.minLength(1)),
  name: textSchema,
  format: v.picklist(["backup", "shared", "dictionary", "thunderbird", "bogofilter", "qsf", "classificator"]),
  role: v.picklist(["imported", "shared"]),
  keys: v.picklist(["tokens", "qsfKeys"]),
  time: timeSchema,
  model: modelSchema(2),
  bucketModel: v.optional(modelSchema(MAX_BUCKET_IDS)),
});

const manifestSchema = v.object({
  time: timeSchema,
  lessons: v.array(lessonSchema),
  // Version 1 has neither of these two.
  scores: v.optional(v.array(scoreSchema), []),
  lessonsTokeniser: v.optional(wholeSchema, 1),
  sources: v.array(sourceSchema),
  lists: v.pipe(
    v.array(v.object({ ...listEntrySchema.entries, time: v.optional(timeSchema, 0) })),
    v.maxLength(2 * MAX_LIST_ENTRIES),
  ),
  rules: v.pipe(v.array(ruleSchema), v.maxLength(MAX_RULES)),
  buckets: v.array(bucketSchema),
  // Versions 1 to 3 have neither of these two.
  nextBucketId: v.optional(v.pipe(wholeSchema, v.maxValue(MAX_BUCKET_IDS)), 0),
  said: v.optional(v.array(v.object({ ...saidSchema.entries, time: timeSchema }))),
  // Read field by field, so that a backup outlives the settings of its day.
  settings: v.pipe(
    v.record(v.string(), v.unknown()),
    v.transform((fields) => readSettings(fields)),
  ),
  words: v.array(
    v.object({
      token: wholeSchema,
      kind: v.picklist(TOKEN_KINDS),
      text: v.string(),
      header: v.optional(v.string()),
    }),
  ),
  places: v.object({
    accounts: v.array(
      v.object({ id: textSchema, name: textSchema, type: textSchema, addresses: v.array(textSchema) }),
    ),
    folders: v.array(v.object({ id: textSchema, accountId: textSchema, path: textSchema })),
  }),
});

type Manifest = v.InferOutput<typeof manifestSchema>;

export function writeBackup(data: UserData, places: Places, time: number): Promise<Blob> {
  const body = data.lessons.map(({ tokens }) => tokenBytes(tokens));
  const sources = data.sources.map(({ id, name, format, role, keys, time, model, bucketModel }) => {
    const [junk, buckets] = [writeModel(model), bucketModel && writeModel(bucketModel)];
    body.push(...junk.body, ...(buckets?.body ?? []));
    return { id, name, format, role, keys, time, model: junk.outline, bucketModel: buckets?.outline };
  });
  const lessons = data.lessons.map(
    ({ model, identity, category, weight, origin, time, tokens, sender, sent }) => {
      return { model, identity, category, weight, origin, time, tokens: tokens.length, sender, sent };
    },
  );
  const { lessonsTokeniser, lists, rules, buckets, nextBucketId, said, settings, words } = data;
  const training = { lessons, scores: [...data.scores], lessonsTokeniser, sources };
  const manifest: Manifest = {
    time,
    ...training,
    lists,
    rules,
    buckets,
    nextBucketId,
    said,
    settings,
    words,
    places,
  };
  return writeChaffFile("backup", manifest, body);
}

export function readBackup(bytes: Bytes): Promise<{ data: UserData; places: Places }> {
  return readChaffFile(bytes, manifestSchema, (manifest, body) => {
    checkConsistency(manifest);
    const { scores, lessonsTokeniser, rules, buckets, settings, words, places } = manifest;
    const { lists, said = [] } = manifest.said ? manifest : listsOfOldRelease(manifest.lists);
    const nextBucketId = Math.max(manifest.nextBucketId, idAfter(buckets));
    const lessons = manifest.lessons.map(
      (lesson): Lesson => ({ ...lesson, tokens: body.tokens(lesson.tokens) }),
    );
    const sources = manifest.sources.map((source) => readSource(source, body));
    return {
      data: {
        lessons,
        scores,
        lessonsTokeniser,
        sources,
        lists,
        rules,
        buckets,
        nextBucketId,
        said,
        settings,
        words,
      },
      places,
    };
  });
}

function readSource(
  { model, bucketModel, ...about }: Manifest["sources"][number],
  body: ByteReader,
): NamedSource {
  return {
    ...about,
    model: readModel(model, body),
    ...(bucketModel && { bucketModel: readModel(bucketModel, body) }),
  };
}

function checkConsistency({ lessons, sources, buckets }: Manifest): void {
  const bucketIds = new Set(buckets.map(({ id }) => id));
  const isDistinct = (keys: string[]) => new Set(keys).size === keys.length;
  const checks = {
    buckets: bucketIds.size === buckets.length,
    sources: isDistinct(sources.map(({ id, role }) => `${role} ${id}`)),
    lessons:
      isDistinct(lessons.map(({ model, identity }) => `${model} ${identity}`)) &&
      lessons.every(({ model, category }) =>
        model !== "buckets" ? category < 2 : category === NO_BUCKET || bucketIds.has(category),
      ),
  };
  const broken = Object.entries(checks).find(([, holds]) => !holds);
  if (broken) throw new ChaffError("fileDamaged", broken[0]);
}
