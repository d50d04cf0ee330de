import browser from "webextension-polyfill";
import type { Failure } from "../../engine/chaff-error";
import type { Settings } from "../../engine/data/settings";
import { DAYS_COMPARED, declineIn } from "../../engine/junk/decline";
import { DAY_MS } from "../../engine/time";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import type { DayCounts } from "../../store/history/history-entry";
import type { Store } from "../../store/store";
import { undoDetailsOf } from "../actions/last-action";
import type { Status } from "../api";
import { currentJob } from "../jobs/job";
import { oldMail } from "../new-mail/old-mail";
import { queueLength } from "../queue/questions";
import { lossProblems } from "../runtime/loss";
import { isDamaged } from "../runtime/open-store";
import { getSession } from "../runtime/session";
import { goneFolders } from "../tracking/configured-folders";

export async function statusOf(store: Store): Promise<Status> {
  const [days, trainedAt = 0, unsureWaiting, withProblems, lastFailure, missing, last, job] =
    await Promise.all([
      store.tallies.days(DAYS_COMPARED, Date.now()),
      store.database.getMeta("trainedAt"),
      store.history.count("waiting"),
      store.history.inView("problems"),
      getSession("lastFailure"),
      missingPermissions(store.settings),
      store.database.getMeta("lastAction"),
      currentJob(),
    ]);
  const ofDatabase: Failure[] = (await isDamaged()) ? [{ code: "storeDamaged", detail: "" }] : lossProblems();
  const failures = [
    ...ofDatabase,
    lastFailure,
    ...missing,
    ...(await goneFolders(store)),
    ...withProblems.map(({ problem }) => problem),
  ].filter((each) => !!each);
  const problems = Array.from(Map.groupBy(failures, ({ code }) => code).values(), (alike) => ({
    ...(alike[0] as Failure),
    count: alike.length,
  }));
  const { settings, taught, needed } = store;
  return {
    paused: settings.paused,
    taught,
    needed,
    stage: store.filter.stage,
    today: days.at(-1) as DayCounts,
    decline: declineIn(days, (Date.now() - trainedAt) / DAY_MS),
    unsureWaiting,
    waiting: await queueLength(store),
    readJunk: await store.history.count("readJunk"),
    trainingOutdated: await isTrainingOutdated(store),
    problems,
    oldMail: await oldMail(store),
    undo: last ? { action: last.action, count: last.count } : null,
    undoDetails: await undoDetailsOf(store, last),
    job,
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
