import browser from "webextension-polyfill";
import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { UserData } from "../../engine/data/user-data";
import { DAY_MS } from "../../engine/time";
import { writeBackup } from "../../formats/chaff-files/backup";
import { writeShared } from "../../formats/chaff-files/shared-export";
import { localDate } from "../../store/history/tallies";
import type { Store } from "../../store/store";
import { readUserData } from "../../store/user-data";
import { loadFolderMap } from "../folder-map";
import { currentJob } from "../jobs/job";
import { broadcastChange } from "../runtime/changes";
import { soon } from "../runtime/tasks";
import { placesOf } from "./folder-mapping";

/** By then the job has ended. */
const AFTER_TRAINING_MS = 1000;

export function datedFile(name: string, extension: "gz" | "csv", content: Blob | string): File {
  const type = extension === "gz" ? "application/gzip" : "text/csv";
  return new File([content], `chaff-${name}-${localDate(Date.now())}.${extension}`, { type });
}

export async function backupOf(store: Store, data: UserData): Promise<Blob> {
  return writeBackup(data, placesOf(data, await loadFolderMap(store)), Date.now());
}

export async function exportBackup(store: Store): Promise<File> {
  const file = await backupFile(store);
  await noteBackup(store);
  return file;
}

export async function exportForSharing(store: Store): Promise<File> {
  return datedFile("shared", "gz", await writeShared(store.knowledge, Date.now()));
}

/** Training is too much to lose, so its backup does not wait for its day. */
export const backUpAfterTraining = soon<number>(AFTER_TRAINING_MS, (store, times) =>
  backUpIfDue(store, Math.max(...times)),
);

/** A backup from before `outdatedAt` does not count. */
export async function backUpIfDue(store: Store, outdatedAt = 0): Promise<void> {
  const { backupEveryDays } = store.settings;
  // Without the permission the namespace is missing, and the status says so.
  if (backupEveryDays === 0 || !browser.downloads) return;
  const [last = 0, job] = await Promise.all([store.database.getMeta("lastBackupTime"), currentJob()]);
  if (last > Math.max(outdatedAt, Date.now() - backupEveryDays * DAY_MS)) return;
  if (job?.kind === "train" && job.state === "running") return;
  try {
    await download(await backupFile(store));
  } catch (error) {
    throw new ChaffError("backupFailed", failureOf(error).detail);
  }
  await noteBackup(store);
}

async function backupFile(store: Store): Promise<File> {
  return datedFile(
    "backup",
    "gz",
    await backupOf(store, await store.lessons.whileUnchanged(() => readUserData(store))),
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
