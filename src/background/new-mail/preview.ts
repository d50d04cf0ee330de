// "Filter this folder now": first what would happen, then, once the user agrees, the filtering.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { decide, wasJudged } from "../../engine/decision/decide";
import { isEmpty } from "../../engine/mail/mail-change";
import { refOf } from "../../engine/mail/message-ref";
import { certaintyOf } from "../../store/history/history";
import type { LastAction, PreviewedMessage } from "../../store/meta";
import type { Store } from "../../store/store";
import { folderCounts } from "../../thunderbird/folders/folders";
import { locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { pagesIn } from "../../thunderbird/messages/queries";
import { subjectAsWritten } from "../actions/history-rows";
import { actionOf, recordAction } from "../actions/last-action";
import { Planner } from "../actions/plan";
import type { Page, PreviewResult, PreviewRow, Span } from "../api";
import { loadFolderMap } from "../folder-map";
import { currentJob, type Progress, startJob } from "../jobs/job";
import {
  analyseOptions,
  analysesOf,
  PAGE_SIZE_WHILE_READING,
  readAll,
  readInBatches,
} from "../reading/read-messages";
import { report } from "../runtime/failures";
import { runInOrder } from "../runtime/tasks";
import { scheduleUpkeep } from "../runtime/upkeep";
import { decisionContextFor } from "./decision-context";
import { filterMessages } from "./filter";
import { dismissOldMail } from "./old-mail";

const BATCH_SIZE = 200;
const VERDICT_ORDER = ["junk", "unsure", "good"];

/** A copy of what is stored, since a page asks for its rows a few at a time. */
let previewed: PreviewedMessage[] | undefined;

export async function startPreview(store: Store, folderId: string): Promise<number> {
  const folders = await loadFolderMap(store);
  const { name } = folders.get(folderId);
  if (!folders.isFilterable(folderId)) throw new ChaffError("folderNotFilterable", name);
  const jobId = await startJob("preview", (progress) =>
    preview(store, new Planner(store, folders), folderId, progress),
  );
  await dismissOldMail(store, folderId);
  return jobId;
}

export async function previewRows(store: Store, { offset, limit }: Span): Promise<Page<PreviewRow>> {
  const all = await lastPreview(store);
  const rows = all
    .slice(offset, offset + limit)
    .map(({ message, ...row }) => ({ ...row, messageId: message.id }));
  return { total: all.length, rows };
}

export async function startFiltering(store: Store, exceptMessageIds: readonly number[]): Promise<number> {
  const excepted = new Set(exceptMessageIds);
  const chosen = (await lastPreview(store)).filter(({ message }) => !excepted.has(message.id));
  if (chosen.length === 0) throw new ChaffError("nothingSelected");
  return startJob("filter", async (progress) => {
    const failures: Failure[] = [];
    const action = actionOf("filter", 0);
    try {
      for (let start = 0; start < chosen.length && !progress.signal.aborted; start += BATCH_SIZE) {
        await runInOrder(() =>
          filterAsPreviewed(store, chosen.slice(start, start + BATCH_SIZE), action, failures),
        );
        progress.report(Math.min(1, (start + BATCH_SIZE) / chosen.length));
      }
    } finally {
      await store.database.atomically(async () => {
        if (action.count > 0) await recordAction(store, { ...action, time: Date.now() });
        await store.database.meta.delete("preview");
      });
    }
    scheduleUpkeep();
    return { kind: "filter", done: action.count, failures };
  });
}

async function preview(
  store: Store,
  planner: Planner,
  folderId: string,
  progress: Progress,
): Promise<PreviewResult> {
  const result: PreviewResult = {
    kind: "preview",
    folderId,
    counts: { junk: 0, unsure: 0, good: 0 },
    failures: [],
  };
  const { total } = await folderCounts(folderId);
  const rows: PreviewedMessage[] = [];
  let done = 0;
  const pace = { batchSize: BATCH_SIZE, expected: total, signal: progress.signal };
  for await (const batch of readInBatches(
    contentsOf(folderId, progress.signal),
    analyseOptions(store),
    pace,
  )) {
    const context = await decisionContextFor(store, analysesOf(batch));
    for (const { message, analysis, failure } of batch) {
      report(result.failures, failure);
      if (!analysis) continue;
      const decision = planner.withinAccount(message, decide(analysis, context));
      if (wasJudged(decision.reason)) result.counts[decision.verdict]++;
      const { change, moveFailure } = planner.forDecision(message, decision);
      report(result.failures, moveFailure);
      if (!isEmpty(change))
        rows.push({
          ...decision,
          message: refOf(message),
          sender: message.sender,
          subject: subjectAsWritten(message, analysis),
        });
    }
    done += batch.length;
    progress.report(Math.min(1, done / (total || 1)));
  }
  rows.sort(
    (a, b) =>
      VERDICT_ORDER.indexOf(a.verdict) - VERDICT_ORDER.indexOf(b.verdict) || certaintyOf(a) - certaintyOf(b),
  );
  await store.database.putMeta("preview", rows);
  previewed = rows;
  return result;
}

async function* contentsOf(folderId: string, signal: AbortSignal): AsyncGenerator<{ message: Message }> {
  for await (const page of pagesIn(folderId, PAGE_SIZE_WHILE_READING)) {
    for (const message of page) {
      if (signal.aborted) return;
      yield { message };
    }
  }
}

async function lastPreview(store: Store): Promise<PreviewedMessage[]> {
  if ((await currentJob())?.result?.kind !== "preview") return [];
  previewed ??= await store.database.getMeta("preview");
  return previewed ?? [];
}

async function filterAsPreviewed(
  store: Store,
  rows: PreviewedMessage[],
  action: LastAction,
  failures: Failure[],
): Promise<void> {
  const located = await locate(rows.map(({ message }) => message));
  const promised = new Map(rows.map((row, index) => [located[index]?.id, row]));
  let overtaken = 0;
  const filtered = await filterMessages(
    store,
    await readAll(
      store,
      located.filter((message) => message !== null),
    ),
    {
      // What Chaff has learned since must not do something that the user has not seen.
      approve: ({ id }, { verdict, bucketId }) => {
        const same = promised.get(id)?.verdict === verdict && promised.get(id)?.bucketId === bucketId;
        if (!same) overtaken++;
        return same;
      },
    },
  );
  for (const failure of filtered.failures) report(failures, failure);
  action.count += Math.max(0, filtered.failures.filter((failure) => !failure).length - overtaken);
  action.history.push(...filtered.undo.history);
  action.tallies.push(...filtered.undo.tallies);
  action.mail.push(...filtered.undo.mail);
}
