import { changeSettings, DEFAULT_SETTINGS } from "../../engine/data/settings";
import type { Store } from "../../store/store";
import { showMessage } from "../../thunderbird/messages/queries";
import { displayedMessages, selectedMessages } from "../../thunderbird/window/selection";
import type { Calls, TrainingResult } from "../api";
import { block, blockOffer, openBlockDialog } from "../blocking/block";
import { statusOf } from "../controls/status";
import { backUpAfterTraining, exportBackup, exportForSharing } from "../data/backup";
import { bucketSummaries, bucketsFromFolders, emptyBucket, saveBucket } from "../data/buckets";
import { dictionary, exportDictionary, lookUpWord } from "../data/dictionary";
import { confirmImport, previewImport, removeSource, resetDatabase, undoImport } from "../data/import";
import { addToList, exportList, removeFromList } from "../data/lists";
import { afterSettingsChange, applySettings, saveRules } from "../data/settings";
import { databaseSummary, pruneNow } from "../data/size";
import { forgetFolders, loadFolderMap } from "../folder-map";
import { cancelJob } from "../jobs/job";
import { forgetOwnFilter, ownFilterAccounts } from "../new-mail/built-in-filter";
import { dismissOldMail } from "../new-mail/old-mail";
import { previewRows, startFiltering, startPreview } from "../new-mail/preview";
import { newsletters } from "../newsletters/newsletters";
import {
  forgetUnsubscription,
  unsubscribe,
  unsubscribeOffer,
  unsubscriptions,
} from "../newsletters/unsubscribe";
import { closeQuestionsSoon } from "../queue/answered-elsewhere";
import { keyOf } from "../queue/keys";
import { queuePage } from "../queue/questions";
import { clearHistory, clearReadJunk, dismissQueued } from "../queue/queued-mail";
import { broadcastChange } from "../runtime/changes";
import { setSession } from "../runtime/session";
import { runInOrder } from "../runtime/tasks";
import { maybeNotJunk } from "../server-junk/maybe-not-junk";
import { settleAfterTraining } from "../settling/settle";
import { forgetLessons } from "../teaching/forget-lessons";
import { listSenders } from "../teaching/senders";
import { teach } from "../teaching/teach";
import { undoLastAction } from "../teaching/undo";
import { checkFolders } from "../tracking/catch-up";
import { dismissProblems, retryNow } from "../tracking/queue";
import { fetchedMessages } from "../training/fetch-folders";
import { misfiledMail } from "../training/misfiled";
import { suggestFolders } from "../training/suggest-folders";
import { startTraining } from "../training/train-junk";
import { startTrial } from "../training/trial";
import { createFolder } from "./create-folder";
import { explain } from "./explain";
import { firstMessageOf, onTarget } from "./targets";

type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;
export type Handlers = {
  [Name in keyof Calls]: (
    store: Store,
    args: Parameters<Calls[Name]>[0],
  ) => Result<Name> | Promise<Result<Name>>;
};

export const handlers: Handlers = {
  status(store) {
    closeQuestionsSoon();
    return statusOf(store);
  },
  async selection() {
    const [selected, displayed] = await Promise.all([selectedMessages(), displayedMessages()]);
    return { selected: selected.length, displayed: displayed.length === 1 };
  },
  async accounts(store) {
    forgetFolders();
    return (await loadFolderMap(store)).accounts;
  },
  suggestFolders,
  fetchedMessages: (_, { folderIds }) => fetchedMessages(folderIds),

  settings: (store) => store.settings,
  changeSettings: (store, change) =>
    store.configuring(() => applySettings(store, changeSettings(store.settings, change))),
  resetSettings: (store) =>
    // A lower limit, a shorter history or unreadable words would each throw data away.
    store.configuring(() => {
      const { keepWords, sizeLimitMb, historyDays } = store.settings;
      return applySettings(store, { ...DEFAULT_SETTINGS, keepWords, sizeLimitMb, historyDays });
    }),

  teach: (store, { target, label }) =>
    onTarget(store, target, (all) =>
      teach(
        store,
        all.map((message) => ({ message, label })),
      ),
    ),
  teachBucket: (store, { target, bucketId }) =>
    onTarget(store, target, (all) =>
      teach(
        store,
        all.map((message) => ({ message, bucketId })),
      ),
    ),
  listSender: (store, { target, list, scope }) =>
    onTarget(store, target, (all) => listSenders(store, all, list, scope)),
  undo: () => runInOrder(undoLastAction),
  explain: (store, { target }) => explain(store, target),
  async retryProblems() {
    await setSession("lastFailure", null);
    forgetFolders();
    broadcastChange();
    void checkFolders("all").then(retryNow);
  },
  dismissProblems: () => runInOrder(dismissProblems),
  dismissOldMail: (store, { folderId }) => dismissOldMail(store, folderId),
  forgetLessons: (store, { historyIds }) => runInOrder(() => forgetLessons(store, historyIds)),

  history: (store, { offset, limit, ...query }) => store.history.page(query, offset, limit),
  openMessage: (store, { historyId }) => handlers.showMessage(store, { target: { historyIds: [historyId] } }),
  clearHistory: () => runInOrder(clearHistory),

  queue(store, query) {
    closeQuestionsSoon();
    return queuePage(store, query);
  },
  dismissQueued: (store, { keys }) => runInOrder(() => dismissQueued(store, keys)),
  clearReadJunk: () => runInOrder(clearReadJunk),
  showMessage: (store, { target }) => firstMessageOf(store, target).then(showMessage),
  maybeNotJunk,
  dismissMaybeNotJunk: (store, { identities }) =>
    handlers.dismissQueued(store, { keys: identities.map((each) => keyOf("maybeNotJunk", each)) }),
  ownFilterAccounts,
  forgetOwnFilter,
  createFolder: (store, { accountId, name }) => createFolder(store, accountId, name),

  train: (store, request) => startTraining(store, request, afterTraining),
  trial: startTrial,
  previewFolder: (store, { folderId }) => startPreview(store, folderId),
  filterPreviewed: (store, { exceptMessageIds }) => startFiltering(store, exceptMessageIds),
  bucketsFromFolders: (store, { folderIds }) => store.configuring(() => bucketsFromFolders(store, folderIds)),
  previewRows,
  cancelJob,
  misfiled: misfiledMail,
  dismissMisfiled: (store, { identities }) =>
    handlers.dismissQueued(store, { keys: identities.map((each) => keyOf("misfiled", each)) }),

  listEntries: (store, { list, search, offset, limit }) => store.lists.page(list, search, offset, limit),
  addToList,
  removeFromList,
  exportList,

  askToBlock: (store, { target }) => firstMessageOf(store, target).then(openBlockDialog),
  blockOffer: async (store, { target }) => blockOffer(store, await firstMessageOf(store, target)),
  block,
  newsletters,
  unsubscribeOffer: async (store, { target }) => unsubscribeOffer(store, await firstMessageOf(store, target)),
  unsubscribe: async (store, { target }) => unsubscribe(store, await firstMessageOf(store, target)),
  unsubscriptions,
  forgetUnsubscription: (store, { key }) => forgetUnsubscription(store, key),

  rules: (store) => store.rules,
  saveRules: (store, { rules }) => store.configuring(() => saveRules(store, rules)),
  buckets: bucketSummaries,
  saveBucket: (store, draft) => store.configuring(() => saveBucket(store, draft)),
  emptyBucket: (store, { id }) => exclusively(store, () => emptyBucket(store, id, false)),
  removeBucket: (store, { id }) => exclusively(store, () => emptyBucket(store, id, true)),

  dailyCounts: (store, { days }) => store.tallies.days(days, Date.now()),
  lookUpWord: (store, { word }) => lookUpWord(store, word),
  dictionary: (store, { search, limit }) => dictionary(store, search, limit),
  exportDictionary,

  database: databaseSummary,
  exportBackup,
  exportForSharing,
  previewImport: (store, { files, categories }) => previewImport(store, files, categories),
  confirmImport: (store, choice) =>
    exclusively(store, () => confirmImport(store, choice)).then(afterSettingsChange),
  removeSource: (store, { id }) => exclusively(store, () => removeSource(store, id)),
  resetDatabase: (store) => exclusively(store, () => resetDatabase(store)),
  undoImport: (store) => exclusively(store, () => undoImport(store)).then(afterSettingsChange),
  prune: pruneNow,
};

/** A cancelled job shows no result, and so could not tell of mail that it moved. */
async function afterTraining(result: TrainingResult, { aborted }: AbortSignal): Promise<TrainingResult> {
  const settled = aborted ? {} : await runInOrder(settleAfterTraining);
  backUpAfterTraining(result.taught > 0 ? Date.now() : 0);
  return { ...result, ...settled };
}

/** While neither mail nor settings are being worked on. */
function exclusively(store: Store, task: () => Promise<void>): Promise<void> {
  return runInOrder(() => store.configuring(task));
}
