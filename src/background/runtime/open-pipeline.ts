// The one pipeline with its open store, and what happens when its file turns out to be damaged.
import browser from "webextension-polyfill";
import { ChaffError, failureOf } from "../../engine/chaff-error";
import { createPipeline } from "../../pipeline/create-pipeline";
import { deleteDatabase, isReadable, mayBeDamage } from "../../store/damage";
import { DATABASE_NAME } from "../../store/database";
import { Store } from "../../store/store";
import { noteFlagged } from "../../thunderbird/built-in-filter";
import { keepAwake, thunderbirdClock } from "../../thunderbird/clock";
import { thunderbirdMail } from "../../thunderbird/mail-host";
import { getSession, setSession } from "../../thunderbird/session";
import { showGoodMail } from "../controls/notifications";
import { noteOwnFilter } from "../data/own-filter";
import type { AddOn } from "./add-on";
import { broadcastChange, broadcastProgress } from "./changes";
import { noticeLoss } from "./loss";

const OPEN_AGAIN_MS = 60_000;

let opened: Promise<AddOn> | undefined;
let checking: Promise<boolean> | undefined;

/** Throws `storeDamaged` once damage is known: verdicts from half a model could lose good mail. */
export function withPipeline<Result>(task: (pipeline: AddOn) => Result | Promise<Result>): Promise<Result> {
  opened ??= open().catch((error: unknown) => {
    opened = undefined;
    // The mail that comes meanwhile is found by the check of all folders that this brings.
    void thunderbirdClock.setAlarm("retry", Date.now() + OPEN_AGAIN_MS);
    throw error;
  });
  const pipeline = opened;
  return keepAwake(async () => {
    try {
      return await task(await pipeline);
    } catch (error) {
      throw await withDamageCheck(error);
    }
  });
}

/** For work on the pipeline that no page waits for. */
export function onPipeline(task: (pipeline: AddOn) => unknown): Promise<void> {
  return reportingErrors(withPipeline(task));
}

export async function pipelineOn(records: Store): Promise<AddOn> {
  const pipeline = createPipeline({
    mail: thunderbirdMail,
    records,
    clock: thunderbirdClock,
    notify: {
      changed: broadcastChange,
      jobProgressed: broadcastProgress,
      jobEnded: (job) => setSession("job", job),
      async failed(error) {
        // Work that was left on a store that has since been closed fails for no other reason.
        if (pipeline === (await opened?.catch(() => undefined)))
          await reportFailure(await withDamageCheck(error));
      },
      filtered: clearStoreTrouble,
      goodMail: showGoodMail,
      foreignFlag: (message) => noteTrace(noteFlagged(message)),
    },
  });
  pipeline.job = (await getSession("job")) ?? null;
  return pipeline;
}

/** Takes the folder in which Thunderbird's own filter has left a trace, if any. */
export function noteTrace(folderId: string | undefined): void {
  if (folderId !== undefined) void onPipeline((pipeline) => noteOwnFilter(pipeline, folderId));
}

/** What to throw in place of an error of work on the store. */
async function withDamageCheck(error: unknown): Promise<unknown> {
  const isDamage = mayBeDamage(error) ? await checkForDamage() : await isDamaged();
  return isDamage ? new ChaffError("storeDamaged") : error;
}

/** Once in each session, since opening reads only a part of the file. */
export async function quickDamageCheck(): Promise<void> {
  if (!(await isReadable(DATABASE_NAME, "quick"))) await checkForDamage();
}

/** Reads the whole database, and stops or resumes its use accordingly. True if it is damaged. */
export function checkForDamage(): Promise<boolean> {
  checking ??= isReadable(DATABASE_NAME, "thorough")
    .then((readable) => setDamaged(!readable).then(() => !readable))
    .finally(() => {
      checking = undefined;
    });
  return checking;
}

export async function isDamaged(): Promise<boolean> {
  return (await getSession("damaged")) === true;
}

/** Only on the user's word, since a disk that fails for a while looks the same as damage. */
export async function discardDamagedStore(): Promise<void> {
  await checking;
  await deleteDatabase(DATABASE_NAME);
  await setDamaged(false);
}

async function open(): Promise<AddOn> {
  // Where a policy lets Chaff start in private browsing, Thunderbird still gives it no database.
  if (browser.extension.inIncognitoContext) throw new ChaffError("privateBrowsing");
  if (await isDamaged()) throw new ChaffError("storeDamaged");
  const store = await Store.open();
  await noticeLoss(store);
  return pipelineOn(store);
}

async function setDamaged(damaged: boolean): Promise<void> {
  if (damaged === (await isDamaged())) return;
  await Promise.all([setSession("damaged", damaged), setSession("lastFailure", null)]);
  void opened?.then(({ records }) => records.database.close()).catch(() => undefined);
  opened = undefined;
  broadcastChange("database", "settings", "lists", "buckets", "history");
}

/** For work that no page waits for. Its failure shows on the toolbar. */
export async function reportingErrors(work: Promise<unknown>): Promise<void> {
  await work.catch(reportFailure);
}

async function reportFailure(error: unknown): Promise<void> {
  // The status tells of that already.
  if (failureOf(error).code === "storeDamaged") return;
  console.error("Chaff:", error);
  await setSession("lastFailure", failureOf(error));
  broadcastChange();
}

async function clearStoreTrouble(): Promise<void> {
  const code = (await getSession("lastFailure"))?.code;
  if (code !== "storeFailed" && code !== "storeFull") return;
  await setSession("lastFailure", null);
  broadcastChange();
}
