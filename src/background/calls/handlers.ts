import { ChaffError } from "../../engine/chaff-error";
import { changeSettings, DEFAULT_SETTINGS } from "../../engine/data/settings";
import { checkFolders } from "../../pipeline/arrivals/catch-up";
import { dismissProblems, retryNow } from "../../pipeline/arrivals/work-off";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { inTurn } from "../../pipeline/common/tasks";
import { followUpTraining } from "../../pipeline/filtering/follow-up";
import { dismissOldMail, previewRows, startFiltering, startPreview } from "../../pipeline/filtering/preview";
import { forgetLessons } from "../../pipeline/learning/forget-lessons";
import { addToList, listSenders, removeFromList } from "../../pipeline/learning/list-edits";
import { teachAll } from "../../pipeline/learning/teach";
import { undoLastAction } from "../../pipeline/learning/undo";
import { closeQuestionsSoon } from "../../pipeline/review/answered-elsewhere";
import { block, blockOffer, countInInbox } from "../../pipeline/review/block";
import { inboxOffer } from "../../pipeline/review/inbox-offer";
import { misfiledMail } from "../../pipeline/review/misfiled";
import { newsletters } from "../../pipeline/review/newsletters";
import { keyOf, queuePage } from "../../pipeline/review/questions";
import { clearHistory, clearReadJunk, dismissQueued } from "../../pipeline/review/queued-mail";
import { sortSenders, startSortingInbox } from "../../pipeline/review/sort-inbox";
import {
  forgetUnsubscription,
  unsubscribe,
  unsubscribeOffer,
  unsubscriptions,
} from "../../pipeline/review/unsubscribe";
import { startTraining, startTrial } from "../../pipeline/training/train-junk";
import { fetchedMessages } from "../../thunderbird/folders/fetch-folders";
import { forgetFolders } from "../../thunderbird/folders/folders";
import { showMessage } from "../../thunderbird/messages/queries";
import { setSession } from "../../thunderbird/session";
import { openInBrowser, prepareMessage } from "../../thunderbird/window/opening";
import { displayedMessages, selectedMessages } from "../../thunderbird/window/selections";
import type { Calls, TrainingResult } from "../api";
import { openBlockDialog } from "../controls/open-pages";
import { statusOf } from "../controls/status";
import { backUpAfterTraining, exportBackup, exportForSharing, exportList } from "../data/backup";
import { bucketSummaries, bucketsFromFolders, emptyBucket, saveBucket } from "../data/buckets";
import { dictionary, exportDictionary, lookUpWord } from "../data/dictionary";
import { confirmImport, previewImport, removeSource, resetDatabase, undoImport } from "../data/import";
import { startSorting } from "../data/kind-buckets";
import { forgetOwnFilter, ownFilterAccounts } from "../data/own-filter";
import { afterSettingsChange, applySettings, saveRules } from "../data/settings";
import { databaseSummary, pruneNow } from "../data/size";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";
import { explain } from "./explain";
import { createFolder, suggestFolders } from "./folders";
import { firstMessageOf, messagesOf, onTarget } from "./targets";

type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;
export type Handlers = {
  [Name in keyof Calls]: (
    pipeline: AddOn,
    args: Parameters<Calls[Name]>[0],
  ) => Result<Name> | Promise<Result<Name>>;
};

export const handlers: Handlers = {
  status(pipeline) {
    closeQuestionsSoon(pipeline);
    return statusOf(pipeline);
  },
  async selection() {
    const [selected, displayed] = await Promise.all([selectedMessages(), displayedMessages()]);
    return { selected: selected.length, displayed: displayed.length === 1 };
  },
  async accounts(pipeline) {
    forgetFolders();
    return (await loadFolderMap(pipeline)).accounts;
  },
  suggestFolders,
  fetchedMessages: (_, { folderIds }) => fetchedMessages(folderIds),

  settings: ({ records }) => records.settings,
  changeSettings: (pipeline, change) =>
    pipeline.records.configuring(() =>
      applySettings(pipeline, changeSettings(pipeline.records.settings, change)),
    ),
  resetSettings: (pipeline) =>
    // A lower limit, a shorter history or unreadable words would each throw data away.
    pipeline.records.configuring(() => {
      const { keepWords, sizeLimitMb, historyDays } = pipeline.records.settings;
      return applySettings(pipeline, { ...DEFAULT_SETTINGS, keepWords, sizeLimitMb, historyDays });
    }),

  teach: (pipeline, { target, label }) =>
    onTarget(pipeline, target, (turn, all) => teachAll(turn, all, { label })),
  teachBucket: (pipeline, { target, bucketId }) =>
    onTarget(pipeline, target, (turn, all) => teachAll(turn, all, { bucketId })),
  listSender: (pipeline, { target, list, scope }) =>
    onTarget(pipeline, target, (turn, all) => listSenders(turn, all, list, scope)),
  undo: (pipeline) => inTurn(pipeline, undoLastAction),
  explain: (pipeline, { target }) => explain(pipeline, target),
  async retryProblems(pipeline) {
    await setSession("lastFailure", null);
    forgetFolders();
    broadcastChange();
    void checkFolders(pipeline, "all").then(() => retryNow(pipeline));
  },
  async dismissProblems(pipeline) {
    await setSession("lastFailure", null);
    await inTurn(pipeline, dismissProblems);
  },
  dismissOldMail: (pipeline, { folderId }) => dismissOldMail(pipeline, folderId),
  forgetLessons: (pipeline, { historyIds }) => inTurn(pipeline, (turn) => forgetLessons(turn, historyIds)),

  history: ({ records }, { offset, limit, ...query }) => records.history.page(query, offset, limit),
  clearHistory: (pipeline) => inTurn(pipeline, clearHistory),

  queue(pipeline, query) {
    closeQuestionsSoon(pipeline);
    return queuePage(pipeline, query);
  },
  dismissQueued: (pipeline, { keys }) => inTurn(pipeline, (turn) => dismissQueued(turn, keys)),
  clearReadJunk: (pipeline) => inTurn(pipeline, clearReadJunk),
  showMessage: (pipeline, { target }) => firstMessageOf(pipeline, target).then(showMessage),
  ownFilterAccounts,
  forgetOwnFilter,
  createFolder: (pipeline, { accountId, name }) => createFolder(pipeline, accountId, name),

  train: (pipeline, request) =>
    startTraining(pipeline, request, (result, signal) => afterTraining(pipeline, result, signal)),
  trial: startTrial,
  previewFolder: (pipeline, { folderId }) => startPreview(pipeline, folderId),
  filterPreviewed: (pipeline, { exceptMessageIds }) => startFiltering(pipeline, exceptMessageIds),
  bucketsFromFolders: (pipeline, { folderIds }) =>
    pipeline.records.configuring(() => bucketsFromFolders(pipeline, folderIds)),
  previewRows,
  cancelJob: (pipeline) => pipeline.jobCanceller.abort(),
  misfiled: misfiledMail,
  dismissMisfiled: (pipeline, { identities }) =>
    handlers.dismissQueued(pipeline, { keys: identities.map((each) => keyOf("misfiled", each)) }),

  listEntries: ({ records }, { list, search, offset, limit }) =>
    records.lists.page(list, search, offset, limit),
  addToList,
  removeFromList,
  exportList,

  askToBlock: (pipeline, { target }) => firstMessageOf(pipeline, target).then(openBlockDialog),
  blockOffer: async (pipeline, { target }) => blockOffer(pipeline, await firstMessageOf(pipeline, target)),
  countInInbox,
  block,
  newsletters,
  unsubscribeOffer: async (pipeline, { target }) =>
    unsubscribeOffer(pipeline, await firstMessageOf(pipeline, target)),
  unsubscribe: async (pipeline, { target }) =>
    unsubscribe(pipeline, await firstMessageOf(pipeline, target), (way, from) =>
      way.kind === "page" ? openInBrowser(way.url) : prepareMessage(way, from),
    ),
  unsubscriptions,
  forgetUnsubscription: (pipeline, { key }) => forgetUnsubscription(pipeline, key),

  rules: ({ records }) => records.rules,
  saveRules: (pipeline, { rules }) => pipeline.records.configuring(() => saveRules(pipeline, rules)),
  buckets: bucketSummaries,
  saveBucket: (pipeline, draft) => pipeline.records.configuring(() => saveBucket(pipeline, draft)),
  emptyBucket: (pipeline, { id }) => exclusively(pipeline, () => emptyBucket(pipeline, id, false)),
  removeBucket: (pipeline, { id }) => exclusively(pipeline, () => emptyBucket(pipeline, id, true)),
  inboxOffer,
  startSorting: (pipeline, wish) => pipeline.records.configuring(() => startSorting(pipeline, wish)),
  sortInbox: startSortingInbox,
  async sortSenders(pipeline, { messageIds, filed }) {
    const messages = await messagesOf(pipeline, { messageIds });
    if (messages.includes(null)) throw new ChaffError("messageMissing");
    return sortSenders(
      pipeline,
      messages.filter((each) => each !== null),
      filed,
    );
  },

  dailyCounts: ({ records }, { days }) => records.tallies.days(days, Date.now()),
  lookUpWord: ({ records }, { word }) => lookUpWord(records, word),
  dictionary: ({ records }, { search, limit }) => dictionary(records, search, limit),
  exportDictionary,

  database: databaseSummary,
  exportBackup,
  exportForSharing,
  previewImport: (pipeline, { files, categories }) => previewImport(pipeline, files, categories),
  confirmImport: (pipeline, choice) =>
    exclusively(pipeline, () => confirmImport(pipeline, choice)).then(() => afterSettingsChange(pipeline)),
  removeSource: (pipeline, { id }) => exclusively(pipeline, () => removeSource(pipeline.records, id)),
  resetDatabase: (pipeline) => exclusively(pipeline, () => resetDatabase(pipeline)),
  undoImport: (pipeline) =>
    exclusively(pipeline, () => undoImport(pipeline)).then(() => afterSettingsChange(pipeline)),
  prune: pruneNow,
};

/** A cancelled job shows no result, and so could not tell of mail that it moved. */
async function afterTraining(
  pipeline: AddOn,
  result: TrainingResult,
  { aborted }: AbortSignal,
): Promise<TrainingResult> {
  const followUp = aborted ? {} : await inTurn(pipeline, followUpTraining);
  backUpAfterTraining(result.taught > 0 ? Date.now() : 0);
  return { ...result, ...followUp };
}

/** While neither mail nor settings are being worked on. */
function exclusively(pipeline: AddOn, task: () => Promise<void>): Promise<void> {
  return inTurn(pipeline, (turn) => turn.records.configuring(task));
}
