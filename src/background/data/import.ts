// Import, reset and their undoing. Each swaps the user's data as a whole, or not at all.

import { ChaffError } from "../../engine/chaff-error";
import { differs, MAX_SHARED, merged } from "../../engine/data/merge";
import type { NamedSource, UserData } from "../../engine/data/user-data";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { type DatabaseFile, readDatabase } from "../../formats/database-file";
import { dataOfCounts, emptyData } from "../../formats/imported-data";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { inThisProfile } from "../../pipeline/common/folder-mapping";
import { refuseIfBusy } from "../../pipeline/common/job";
import type { Meta } from "../../store/meta";
import type { Store } from "../../store/store";
import { readUserData, replaceUserData } from "../../store/user-data";
import { setSession } from "../../thunderbird/session";
import type { Calls, CategoryUse, Contents, ImportPreview } from "../api";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";
import { backupOf } from "./backup";
import { bucketNamed } from "./buckets";

type Choice = Parameters<Calls["confirmImport"]>[0];

interface Incoming {
  file: DatabaseFile;
  data: UserData;
  missing: string[];
}

export async function previewImport(
  pipeline: AddOn,
  files: File[],
  categories: Record<string, CategoryUse>,
): Promise<ImportPreview> {
  const incoming = await readIncoming(pipeline, files, categories);
  const { file, data, missing } = incoming;
  // The script may be suspended while the user reads the preview. The files are read again after it.
  await pipeline.records.putMeta("previewedImport", { files, categories });
  const present = await readUserData(pipeline.records);
  const afterMerge = merged(present, data);
  const tokens = data.lessons.reduce((sum, lesson) => sum + lesson.tokens.length, 0);
  const cells = data.sources.reduce((sum, { model }) => sum + model.cells, 0);
  return {
    format: file.format,
    holds: contentsOf(data),
    entries: file.format === "backup" ? { used: tokens + cells, unused: 0 } : file.entries,
    leftOut: (file.format !== "backup" && file.leftOut) || [],
    now: contentsOf(present),
    afterMerge: contentsOf(afterMerge),
    afterReplace: contentsOf(replaced(present, incoming)),
    alreadyMerged: !differs(present, afterMerge),
    canShare: file.format !== "backup",
    categories: file.format === "backup" ? [] : file.categories,
    missing,
  };
}

export async function confirmImport(pipeline: AddOn, choice: Choice): Promise<void> {
  const previewed = await pipeline.records.getMeta("previewedImport");
  if (!previewed) throw new ChaffError("importExpired");
  const incoming = await readIncoming(pipeline, previewed.files, previewed.categories);
  const { file } = incoming;
  if (file.format !== "backup" && file.categories.some(({ use }) => use === null)) {
    throw new ChaffError("categoriesUnmapped");
  }
  await swap(pipeline, "import", (present) => {
    const data = {
      merge: () => merged(present, incoming.data),
      replace: () => replaced(present, incoming),
      share: () => withShared(present, incoming, choice.updatesSourceId),
    }[choice.mode]();
    if (data.sources.filter(({ role }) => role === "shared").length > MAX_SHARED)
      throw new ChaffError("tooManyShared");
    return data;
  });
}

export function resetDatabase(pipeline: AddOn): Promise<void> {
  return swap(pipeline, "reset", ({ settings }) => emptyData(settings));
}

export async function undoImport(pipeline: AddOn): Promise<void> {
  const last = await pipeline.records.getMeta("replaced");
  if (!last) throw new ChaffError("nothingToUndo");
  const file = await readDatabase([{ name: "", blob: last.backup }], { categories: {} });
  if (file.format !== "backup") throw new ChaffError("fileDamaged");
  await swap(pipeline, null, () => file.data);
}

export async function removeSource(records: Store, id: string): Promise<void> {
  await records.atomically(() => records.database.sources.delete(id));
  await records.reload();
  broadcastChange("database");
}

export function messagesOf({ model }: NamedSource): Record<Label, number> {
  return { good: model.totals(CATEGORY.good).lessons, junk: model.totals(CATEGORY.junk).lessons };
}

async function swap(
  pipeline: AddOn,
  action: Meta["replaced"]["action"] | null,
  next: (present: UserData) => UserData,
): Promise<void> {
  refuseIfBusy(pipeline);
  await replaceUserData(pipeline.records, async (present) => {
    const data = next(present);
    const isSame =
      !differs(present, data) && JSON.stringify(present.settings) === JSON.stringify(data.settings);
    if (action && isSame) return { data, replaced: "nothing" };
    return {
      data,
      replaced: action && { action, time: Date.now(), backup: await backupOf(pipeline, present) },
    };
  });
  // Its result names the buckets by their ids.
  if (pipeline.job?.kind === "trainBuckets") {
    pipeline.job = null;
    await setSession("job", null);
  }
  broadcastChange("database", "settings", "lists", "buckets");
}

async function readIncoming(
  pipeline: AddOn,
  files: File[],
  categories: Record<string, CategoryUse>,
): Promise<Incoming> {
  const file = await readDatabase(
    files.map((blob) => ({ name: blob.name, blob })),
    { categories },
  );
  if (file.format === "backup")
    return { file, ...inThisProfile(file.data, file.places, await loadFolderMap(pipeline)) };

  const buckets = await Promise.all(
    file.buckets?.names.map((bucketName, index) => bucketNamed(bucketName, index, null)) ?? [],
  );
  return {
    file,
    data: dataOfCounts(file, { buckets, settings: pipeline.records.settings, time: Date.now() }),
    missing: [],
  };
}

/** A backup replaces everything. Any other file holds only training, and replaces only that. */
function replaced(present: UserData, { file, data }: Incoming): UserData {
  if (file.format === "backup") return data;
  const sources = present.sources.filter(({ role }) => role === "shared");
  const lessons = file.buckets ? [] : present.lessons.filter(({ model }) => model === "buckets");
  const scores = file.buckets ? [] : present.scores.filter(({ model }) => model === "buckets");
  const { lessonsTokeniser } = data;
  // Answers that go with the old training were not taken back.
  const said = present.said.filter(({ kind }) => kind !== "answer");
  return merged({ ...present, said, lessons, scores, lessonsTokeniser, sources, words: [] }, data);
}

/** Someone else's lists and buckets stay out. */
function withShared(
  present: UserData,
  { file, data: { sources } }: Incoming,
  updatedId: string | undefined,
): UserData {
  const [source] = sources;
  if (file.format === "backup" || !source) throw new ChaffError("notShareable");
  const others = present.sources.filter(({ id }) => id !== updatedId && id !== source.id);
  return { ...present, sources: [...others, { ...source, role: "shared", bucketModel: undefined }] };
}

function contentsOf({ lessons, sources, lists, rules, buckets }: UserData): Contents {
  const count = (label: Label): number =>
    lessons.filter(({ model, category }) => model === "junk" && category === CATEGORY[label]).length +
    sources.reduce((sum, source) => sum + (source.role === "imported" ? messagesOf(source)[label] : 0), 0);
  const messages = { good: count("good"), junk: count("junk") };
  return { messages, listEntries: lists.length, rules: rules.length, buckets: buckets.length };
}
