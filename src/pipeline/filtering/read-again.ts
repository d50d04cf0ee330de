// Finds and reads mail of the history again, without keeping the user waiting for a slow server.

import { groupBy } from "../../engine/group-by";
import type { HistoryRow } from "../../engine/history/history-row";
import type { Message } from "../../engine/mail/message-ref";
import type { Analysis } from "../../engine/tokens/analysis";
import { analyseOptions, readAll } from "../common/read-messages";
import type { Pipeline } from "../pipeline";

export interface ReadRow {
  row: HistoryRow;
  message: Message;
  analysis: Analysis;
}

/** What is not read by then waits for the next lesson. */
const PATIENCE_MS = 5000;
const READ_AT_ONCE = 16;
const MOST_REMEMBERED = 400;

/** In the order of the rows, less those that are gone or cannot be read in time. */
export async function readAgain(pipeline: Pipeline, rows: readonly HistoryRow[]): Promise<ReadRow[]> {
  const { remembered } = pipeline;
  const options = JSON.stringify(analyseOptions(pipeline.records));
  if (remembered.options !== options) remembered.analyses.clear();
  remembered.options = options;
  const found = new Map<HistoryRow, ReadRow>();
  let isLate = false;

  const readFolder = async (own: readonly HistoryRow[]): Promise<void> => {
    const located = await pipeline.mail.locate(own.map(({ place }) => place));
    const unread = own.flatMap((row, index) => {
      const [message, analysis] = [located[index], remembered.analyses.get(row.identity)];
      if (message && analysis) found.set(row, { row, message, analysis });
      return message && !analysis ? { row, message } : [];
    });
    while (unread.length > 0 && !isLate) {
      const batch = unread.splice(0, READ_AT_ONCE);
      const messages = batch.map(({ message }) => message);
      const reads = await readAll(pipeline, messages);
      for (const [index, each] of batch.entries()) {
        const analysis = reads[index]?.analysis;
        if (analysis?.identity === each.row.identity)
          found.set(each.row, { ...each, analysis: remember(remembered.analyses, analysis) });
      }
    }
  };
  await Promise.race([
    Promise.allSettled(Array.from(groupBy(rows, ({ place }) => place.folderId).values(), readFolder)),
    pipeline.clock.sleep(PATIENCE_MS),
  ]);
  isLate = true;
  return rows.flatMap((row) => found.get(row) ?? []);
}

function remember(analyses: Map<string, Analysis>, analysis: Analysis): Analysis {
  analyses.set(analysis.identity, analysis);
  for (const oldest of analyses.keys()) if (analyses.size > MOST_REMEMBERED) analyses.delete(oldest);
  return analysis;
}
