import browser from "webextension-polyfill";
import type { Failure } from "../../engine/chaff-error";
import type { Settings } from "../../engine/data/settings";
import { DAYS_COMPARED, declineIn } from "../../engine/junk/decline";
import { DAY_MS } from "../../engine/time";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { goneFolders } from "../../pipeline/arrivals/configured-folders";
import { oldMail } from "../../pipeline/filtering/preview";
import type { DayCounts } from "../../pipeline/history-views";
import { undoDetailsOf } from "../../pipeline/learning/last-action";
import { queueLength } from "../../pipeline/review/questions";
import type { Store } from "../../store/store";
import { getSession } from "../../thunderbird/session";
import type { Status } from "../api";
import type { AddOn } from "../runtime/add-on";
import { lossProblems } from "../runtime/loss";
import { isDamaged } from "../runtime/open-pipeline";

export async function statusOf(pipeline: AddOn): Promise<Status> {
  const { records } = pipeline;
  const [days, trainedAt = 0, unsureWaiting, withProblems, lastFailure, missing, last] = await Promise.all([
    records.tallies.days(DAYS_COMPARED, Date.now()),
    records.getMeta("trainedAt"),
    records.history.count("waiting"),
    records.history.inView("problems"),
    getSession("lastFailure"),
    missingPermissions(records.settings),
    records.getMeta("lastAction"),
  ]);
  const [waiting, readJunk, trainingOutdated, old, undoDetails] = await Promise.all([
    queueLength(pipeline),
    records.history.count("readJunk"),
    isTrainingOutdated(records),
    oldMail(pipeline),
    undoDetailsOf(records, last),
  ]);
  const ofDatabase: Failure[] = (await isDamaged()) ? [{ code: "storeDamaged", detail: "" }] : lossProblems();
  const failures = [
    ...ofDatabase,
    lastFailure,
    ...missing,
    ...(await goneFolders(pipeline)),
    ...withProblems.map(({ problem }) => problem),
  ].filter((each) => !!each);
  const problems = Array.from(Map.groupBy(failures, ({ code }) => code).values(), (alike) => ({
    ...(alike[0] as Failure),
    count: alike.length,
  }));
  const { settings, taught, needed } = records;
  return {
    paused: settings.paused,
    taught,
    needed,
    stage: records.filter.stage,
    today: days.at(-1) as DayCounts,
    decline: declineIn(days, (Date.now() - trainedAt) / DAY_MS),
    unsureWaiting,
    waiting,
    readJunk,
    trainingOutdated,
    problems,
    oldMail: old,
    undo: last ? { action: last.action, count: last.count } : null,
    undoDetails,
    job: pipeline.job,
  };
}

async function isTrainingOutdated({ database, taught }: Store): Promise<boolean> {
  const versions = await database.getMeta("versions");
  return taught.good + taught.junk > 0 && (versions?.tokeniser ?? TOKENISER_VERSION) < TOKENISER_VERSION;
}

/** The user can take a permission back, and a backup can bring a setting without it. */
export async function missingPermissions(settings: Settings): Promise<Failure[]> {
  const needed = [
    ...(settings.allowContacts ? ["addressBooks"] : []),
    ...(settings.backupEveryDays > 0 ? ["downloads"] : []),
    ...(settings.notifyGood ? ["notifications"] : []),
  ];
  if (needed.length === 0) return [];
  const held: string[] = (await browser.permissions.getAll()).permissions ?? [];
  return needed
    .filter((name) => !held.includes(name))
    .map((detail) => ({ code: "permissionMissing", detail }));
}
