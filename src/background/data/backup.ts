import browser from "webextension-polyfill";
import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { UserData } from "../../engine/data/user-data";
import { DAY_MS } from "../../engine/time";
import { writeAddressList } from "../../formats/address-lists/address-list";
import { writeBackup } from "../../formats/chaff-files/backup";
import { writeShared } from "../../formats/chaff-files/shared-export";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { placesOf } from "../../pipeline/common/folder-mapping";
import { isBusy } from "../../pipeline/common/job";
import { localDate } from "../../pipeline/history-views";
import type { Store } from "../../store/store";
import { readUserData } from "../../store/user-data";
import { pause } from "../../thunderbird/clock";
import type { Calls } from "../api";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";
import { onPipeline } from "../runtime/open-pipeline";

/** By then the job has ended. */
const AFTER_TRAINING_MS = 1000;

export function datedFile(name: string, extension: "gz" | "csv", content: Blob | string): File {
  const type = extension === "gz" ? "application/gzip" : "text/csv";
  return new File([content], `chaff-${name}-${localDate(Date.now())}.${extension}`, { type });
}

export async function backupOf(pipeline: AddOn, data: UserData): Promise<Blob> {
  return writeBackup(data, placesOf(data, await loadFolderMap(pipeline)), Date.now());
}

export async function exportBackup(pipeline: AddOn): Promise<File> {
  const file = await backupFile(pipeline);
  await noteBackup(pipeline.records);
  return file;
}

export async function exportForSharing({ records }: AddOn): Promise<File> {
  return datedFile("shared", "gz", await writeShared(records.filter.knowledge, Date.now()));
}

/** Training is too much to lose, so its backup does not wait for its day. */
export function backUpAfterTraining(outdatedAt: number): void {
  void onPipeline((pipeline) => pause(AFTER_TRAINING_MS).then(() => backUpIfDue(pipeline, outdatedAt)));
}

/** A backup from before `outdatedAt` does not count. */
export async function backUpIfDue(pipeline: AddOn, outdatedAt = 0): Promise<void> {
  const { records } = pipeline;
  const { backupEveryDays } = records.settings;
  // Without the permission the namespace is missing, and the status says so.
  if (backupEveryDays === 0 || !browser.downloads) return;
  const last = (await records.getMeta("lastBackupTime")) ?? 0;
  if (last > Math.max(outdatedAt, Date.now() - backupEveryDays * DAY_MS)) return;
  if (pipeline.job?.kind === "train" && isBusy(pipeline)) return;
  try {
    await download(await backupFile(pipeline));
  } catch (error) {
    throw new ChaffError("backupFailed", failureOf(error).detail);
  }
  await noteBackup(records);
}

async function backupFile(pipeline: AddOn): Promise<File> {
  return datedFile(
    "backup",
    "gz",
    await backupOf(
      pipeline,
      await pipeline.records.lessons.whileUnchanged(() => readUserData(pipeline.records)),
    ),
  );
}

async function noteBackup({ database }: Store): Promise<void> {
  await database.putMeta("lastBackupTime", Date.now());
  broadcastChange("database");
}

async function download(file: File): Promise<void> {
  const { downloads } = browser;
  const url = URL.createObjectURL(file);
  const { promise: ended, resolve, reject } = Promise.withResolvers<void>();
  const check = async (): Promise<void> => {
    const [item] = await downloads.search({ url });
    if (item?.state === "complete") resolve();
    else if (item?.error) reject(new Error(item.error));
  };
  downloads.onChanged.addListener(check);
  try {
    await downloads.download({ url, filename: file.name, conflictAction: "uniquify", saveAs: false });
    await check();
    await ended;
  } finally {
    downloads.onChanged.removeListener(check);
    URL.revokeObjectURL(url);
  }
}

export async function exportList(
  { records }: AddOn,
  { list }: Parameters<Calls["exportList"]>[0],
): Promise<File> {
  const entries = (await records.lists.all()).filter((entry) => entry.list === list);
  return datedFile(`${list}-list`, "csv", writeAddressList(entries));
}
