import { ChaffError } from "../engine/chaff-error";
import type { FileFormat, Places, UserData } from "../engine/data/user-data";
import { readBackup } from "./chaff-files/backup";
import { chaffFormatOf } from "./chaff-files/chaff-file";
import { readDictionary } from "./chaff-files/dictionary";
import { readShared } from "./chaff-files/shared-export";
import type { Bytes } from "./encodings/bytes";
import { readWhole } from "./encodings/file-chunks";
import { decodeText, isLegacyText } from "./encodings/text";
import { isBogofilterList, readBogofilterList } from "./other-filters/bogofilter";
import { isClassificatorJson, readClassificatorJson } from "./other-filters/classificator";
import { type CategoryUse, type Counts, countsOf } from "./other-filters/counts";
import { isQsfDump, isQsfMap, readQsfDump } from "./other-filters/qsf";
import { isThunderbirdTraining, readThunderbirdTraining } from "./other-filters/thunderbird-training";

type CountsFile = { format: Exclude<FileFormat, "backup">; name: string } & Counts;
export type DatabaseFile = { format: "backup"; data: UserData; places: Places } | CountsFile;

interface NamedFile {
  name: string;
  blob: Blob;
}

/** Tells a file's format by its content. Two files are a qsf dump and its plain map, in either order. */
export async function readDatabase(
  files: NamedFile[],
  { categories }: { categories: Record<string, CategoryUse> },
): Promise<DatabaseFile> {
  const [first, second, ...others] = files;
  if (!first) throw new ChaffError("fileEmpty");
  if (others.length > 0) throw new ChaffError("tooManyFiles");
  const file = second
    ? await readDumpWithMap(first, second)
    : await naming(first, async () =>
        readOne(first.name, await readWhole(first.blob, first.name), categories),
      );
  if (file.format !== "backup" && holdsNothing(file)) throw new ChaffError("fileEmpty", file.name);
  return file;
}

async function readOne(
  name: string,
  bytes: Bytes,
  categories: Record<string, CategoryUse>,
): Promise<DatabaseFile> {
  const ownFormat = chaffFormatOf(bytes);
  if (ownFormat === "backup") return { format: "backup", ...(await readBackup(bytes)) };
  if (ownFormat === "shared") {
    const model = await readShared(bytes);
    return { format: "shared", name, ...(await countsOf(model, { used: model.cells, unused: 0 })) };
  }
  if (isThunderbirdTraining(bytes))
    return { format: "thunderbird", name, ...(await readThunderbirdTraining(bytes)) };

  const text = decodeText(bytes);
  if (isQsfDump(text)) return { format: "qsf", name, ...(await readQsfDump(text, null)) };
  if (isQsfMap(text)) throw new ChaffError("qsfMapAlone");
  if (isClassificatorJson(text)) {
    return { format: "classificator", name, ...(await readClassificatorJson(text, categories)) };
  }
  if (isBogofilterList(text)) return { format: "bogofilter", name, ...(await readBogofilterList(text)) };
  const dictionary = await readDictionary(text, isLegacyText(bytes));
  if (dictionary) return { format: "dictionary", name, ...dictionary };
  throw new ChaffError(/\S/.test(text) ? "fileForeign" : "fileEmpty");
}

async function readDumpWithMap(first: NamedFile, second: NamedFile): Promise<CountsFile> {
  const withText = async (file: NamedFile) => ({
    ...file,
    text: decodeText(await readWhole(file.blob, file.name)),
  });
  const [one, other] = [await withText(first), await withText(second)];
  const [dump, map] = isQsfDump(one.text) ? [one, other] : [other, one];
  if (!isQsfDump(dump.text) || !isQsfMap(map.text)) throw new ChaffError("tooManyFiles");
  return { format: "qsf", name: dump.name, ...(await naming(dump, () => readQsfDump(dump.text, map.text))) };
}

function holdsNothing({ entries, categories }: Counts): boolean {
  return entries.used + entries.unused === 0 && categories.length === 0;
}

/** The readers know the line or field at fault, but not the file: this gives "words.txt" or "words.txt:12". */
async function naming<Result>({ name }: NamedFile, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    const isLimit = error instanceof ChaffError && ["fileTooLarge", "limitReached"].includes(error.code);
    if (!(error instanceof ChaffError) || isLimit || error.detail === name) throw error;
    throw new ChaffError(error.code, error.detail ? `${name}:${error.detail}` : name);
  }
}
