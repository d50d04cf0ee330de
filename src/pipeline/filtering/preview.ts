// "Filter this folder now": first what would happen, then, once the user agrees, the filtering.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { decide, wasJudged } from "../../engine/decision/decide";
import { isEmpty } from "../../engine/mail/mail-change";
import { type Message, refOf } from "../../engine/mail/message-ref";
import { report } from "../common/failures";
import { loadFolderMap } from "../common/folder-map";
import { type Progress, startJob } from "../common/job";
import { analysesOf, PAGE_SIZE_WHILE_READING, readAll, readInBatches } from "../common/read-messages";
import { inTurn } from "../common/tasks";
import { scheduleUpkeep } from "../common/upkeep";
import { certaintyOf } from "../history-views";
import { actionOf, recordAction } from "../learning/last-action";
import type { MailHost } from "../mail-host";
import type { InTurn, Pipeline } from "../pipeline";
import type { OldMail, Page, PreviewResult, PreviewRow, Span } from "../results";
import type { LastAction, PreviewedMessage } from "../rows";
import { analyseOptions, decisionContextFor } from "./decision-context";
import { filterMessages } from "./filter";
import { subjectAsWritten } from "./history-rows";
import { Planner } from "./plan";

const BATCH_SIZE = 200;
const VERDICT_ORDER = ["junk", "unsure", "good"];

export async function startPreview(pipeline: Pipeline, folderId: string): Promise<number> {
  const folders = await loadFolderMap(pipeline);
  const { name } = folders.get(folderId);
  if (!folders.isFilterable(folderId)) throw new ChaffError("folderNotFilterable", name);
  const jobId = await startJob(pipeline, "preview", (progress) =>
    preview(pipeline, new Planner(pipeline.records, folders), folderId, progress),
  );
  await dismissOldMail(pipeline, folderId);
  return jobId;
}

export async function previewRows(pipeline: Pipeline, { offset, limit }: Span): Promise<Page<PreviewRow>> {
  const all = await lastPreview(pipeline);
  const rows = all
    .slice(offset, offset + limit)
    .map(({ message, ...row }) => ({ ...row, messageId: message.id }));
  return { total: all.length, rows };
}

export async function startFiltering(
  pipeline: Pipeline,
  exceptMessageIds: readonly number[],
): Promise<number> {
  const { records, clock } = pipeline;
  const excepted = new Set(exceptMessageIds);
  const chosen = (await lastPreview(pipeline)).filter(({ message }) => !excepted.has(message.id));
  if (chosen.length === 0) throw new ChaffError("nothingSelected");
  return startJob(pipeline, "filter", async (progress) => {
    const failures: Failure[] = [];
    const action = actionOf(clock, "filter", 0);
    try {
      for (let start = 0; start < chosen.length && !progress.signal.aborted; start += BATCH_SIZE) {
        await inTurn(pipeline, (turn) =>
          filterAsPreviewed(turn, chosen.slice(start, start + BATCH_SIZE), action, failures),
        );
        progress.report(Math.min(1, (start + BATCH_SIZE) / chosen.length));
      }
    } finally {
      await records.atomically(async () => {
        if (action.count > 0) await recordAction(records, { ...action, time: clock.now() });
        await records.deleteMeta("preview");
      });
    }
    scheduleUpkeep(pipeline);
    return { kind: "filter", done: action.count, failures };
  });
}

async function preview(
  pipeline: Pipeline,
  planner: Planner,
  folderId: string,
  progress: Progress,
): Promise<PreviewResult> {
  const { mail, records } = pipeline;
  const result: PreviewResult = {
    kind: "preview",
    folderId,
    counts: { junk: 0, unsure: 0, good: 0 },
    failures: [],
  };
  const { total } = await mail.folderCounts(folderId);
  const rows: PreviewedMessage[] = [];
  let done = 0;
  const pace = { batchSize: BATCH_SIZE, expected: total, signal: progress.signal };
  for await (const batch of readInBatches(
    pipeline,
    contentsOf(mail, folderId, progress.signal),
    analyseOptions(records),
    pace,
  )) {
    const context = await decisionContextFor(pipeline, analysesOf(batch));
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
  await records.putMeta("preview", rows);
  pipeline.previewed = rows;
  return result;
}

async function* contentsOf(
  host: MailHost,
  folderId: string,
  signal: AbortSignal,
): AsyncGenerator<{ message: Message }> {
  for await (const page of host.pagesIn(folderId, PAGE_SIZE_WHILE_READING)) {
    for (const message of page) {
      if (signal.aborted) return;
      yield { message };
    }
  }
}

async function lastPreview(pipeline: Pipeline): Promise<PreviewedMessage[]> {
  if (pipeline.job?.result?.kind !== "preview") return [];
  pipeline.previewed ??= await pipeline.records.getMeta("preview");
  return pipeline.previewed ?? [];
}

async function filterAsPreviewed(
  pipeline: InTurn,
  rows: PreviewedMessage[],
  action: LastAction,
  failures: Failure[],
): Promise<void> {
  const located = await pipeline.mail.locate(rows.map(({ message }) => message));
  const promised = new Map(rows.map((row, index) => [located[index]?.id, row]));
  let overtaken = 0;
  const filtered = await filterMessages(
    pipeline,
    await readAll(
      pipeline,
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

/** The offers to preview the unread mail that a folder held before Chaff first saw it. */
export async function oldMail(pipeline: Pipeline): Promise<OldMail[]> {
  const offers = (await pipeline.records.folders.all()).filter(({ oldUnread }) => oldUnread);
  if (offers.length === 0 || !pipeline.records.filter.ready) return [];
  const folders = await loadFolderMap(pipeline);
  return offers.flatMap(({ folderId, oldUnread = 0 }) => {
    const folder = folders.find(folderId);
    const account = folders.accounts.find(({ id }) => id === folder?.accountId);
    return folder && account ? { folderId, name: `${account.name} / ${folder.name}`, unread: oldUnread } : [];
  });
}

export async function dismissOldMail({ records, notify }: Pipeline, folderId: string): Promise<void> {
  await records.folders.update(folderId, { oldUnread: undefined });
  notify.changed();
}
