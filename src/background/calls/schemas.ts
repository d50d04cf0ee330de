import * as v from "valibot";
import { bucketSchema } from "../../engine/buckets/bucket";
import { MAX_RULES, ruleSchema } from "../../engine/decision/rules";
import { KINDS } from "../../engine/kinds/kind";
import { listNameSchema } from "../../engine/senders/list-entry";
import { QUEUE_KINDS } from "../../pipeline/review/questions";
import { MAX_TALLY_DAYS } from "../../store/history/tallies";
import type { Calls } from "../api";

type Schemas = { [Name in keyof Calls]: v.GenericSchema<unknown, Parameters<Calls[Name]>[0]> };

const MAX_ROWS = 10_000;

const none = v.pipe(
  v.unknown(),
  v.transform(() => undefined),
);
const whole = v.pipe(v.number(), v.integer(), v.minValue(0));
const wholes = v.array(whole);
const strings = v.array(v.string());
const files = v.array(v.file());
const limit = v.pipe(whole, v.maxValue(MAX_ROWS));
const span = { offset: whole, limit };
const list = listNameSchema;
const search = v.string();
const target = v.union([
  v.picklist(["selected", "displayed"]),
  v.object({ messageIds: wholes }),
  v.object({ historyIds: wholes }),
  v.object({ misfiled: strings }),
  v.object({ queued: strings }),
]);
const selection = v.object({ folderIds: strings, files });
const training = v.object({
  good: selection,
  junk: selection,
  skipUnreadInbox: v.boolean(),
  allowSenders: v.boolean(),
  recentOnly: v.optional(v.boolean()),
});
const { name, colour, folderId, elsewhere } = bucketSchema.entries;

/** What each call's arguments must look like. */
export const schemas: Schemas = {
  status: none,
  selection: none,
  accounts: none,
  suggestFolders: none,
  settings: none,
  // `changeSettings` checks the values, so that its error can name the setting.
  changeSettings: v.record(v.string(), v.unknown()),
  resetSettings: none,
  teach: v.object({ target, label: v.picklist(["junk", "good"]) }),
  teachBucket: v.object({ target, bucketId: v.nullable(whole) }),
  listSender: v.object({ target, list: v.nullable(list), scope: v.picklist(["address", "domain"]) }),
  undo: none,
  explain: v.object({ target }),
  retryProblems: none,
  dismissProblems: none,
  dismissOldMail: v.object({ folderId: v.string() }),
  forgetLessons: v.object({ historyIds: wholes }),
  history: v.object({
    show: v.picklist(["all", "junk", "unsure", "good", "waiting", "readJunk", "corrected", "problems"]),
    search,
    ...span,
  }),
  clearHistory: none,
  queue: v.object({ kinds: v.optional(v.array(v.picklist(QUEUE_KINDS))), search, ...span }),
  dismissQueued: v.object({ keys: strings }),
  clearReadJunk: none,
  showMessage: v.object({ target }),
  ownFilterAccounts: none,
  forgetOwnFilter: none,
  createFolder: v.object({ accountId: v.string(), name }),
  fetchedMessages: v.object({ folderIds: strings }),
  train: training,
  trial: training,
  previewFolder: v.object({ folderId: v.string() }),
  filterPreviewed: v.object({ exceptMessageIds: wholes }),
  bucketsFromFolders: v.object({ folderIds: strings }),
  previewRows: v.object(span),
  cancelJob: none,
  misfiled: none,
  dismissMisfiled: v.object({ identities: strings }),
  listEntries: v.object({ list, search, ...span }),
  addToList: v.object({ list, input: v.union([v.string(), v.file()]) }),
  removeFromList: v.object({ list, patterns: strings }),
  exportList: v.object({ list }),
  askToBlock: v.object({ target }),
  blockOffer: v.object({ target }),
  countInInbox: v.object({ patterns: strings, carrier: v.nullable(v.string()) }),
  block: v.object({
    pattern: v.string(),
    address: v.nullable(v.string()),
    carrier: v.nullish(v.string()),
    clearInbox: v.boolean(),
  }),
  newsletters: none,
  unsubscribeOffer: v.object({ target }),
  unsubscribe: v.object({ target }),
  unsubscriptions: none,
  forgetUnsubscription: v.object({ key: v.string() }),
  rules: none,
  saveRules: v.object({ rules: v.pipe(v.array(ruleSchema), v.maxLength(MAX_RULES)) }),
  buckets: none,
  saveBucket: v.object({
    id: v.nullable(whole),
    name,
    colour,
    tagged: v.boolean(),
    quiet: v.optional(v.boolean()),
    folderId,
    elsewhere,
    accountIds: v.nullish(strings),
  }),
  emptyBucket: v.object({ id: whole }),
  removeBucket: v.object({ id: whole }),
  inboxOffer: none,
  startSorting: v.object({
    tagged: v.boolean(),
    places: v.record(v.picklist(KINDS), v.optional(v.union([whole, v.string()]))),
  }),
  sortInbox: none,
  sortSenders: v.object({ messageIds: wholes, filed: v.boolean() }),
  dailyCounts: v.object({ days: v.pipe(whole, v.maxValue(MAX_TALLY_DAYS)) }),
  lookUpWord: v.object({ word: v.string() }),
  dictionary: v.object({ search, limit }),
  exportDictionary: none,
  database: none,
  exportBackup: none,
  exportForSharing: none,
  previewImport: v.object({
    files,
    categories: v.record(v.string(), v.picklist(["junk", "good", "bucket", "skip"])),
  }),
  confirmImport: v.object({
    mode: v.picklist(["merge", "replace", "share"]),
    updatesSourceId: v.optional(v.string()),
  }),
  removeSource: v.object({ id: v.string() }),
  resetDatabase: none,
  undoImport: none,
  prune: none,
};
