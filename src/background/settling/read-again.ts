// Finds and reads mail of the history again, without keeping the user waiting for a slow server.

import type { HistoryRow } from "../../engine/history/history-row";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Store } from "../../store/store";
import { locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { analyseOptions, readAll } from "../reading/read-messages";

export interface ReadRow {
  row: HistoryRow;
  message: Message;
  analysis: Analysis;
}

/** What is not read by then waits for the next lesson. */
const PATIENCE_MS = 5000;
const READ_AT_ONCE = 16;
const MOST_REMEMBERED = 400;

/** One answer follows another, and each rates the same mail. */
const remembered = { options: "", analyses: new Map<string, Analysis>() };

/** In the order of the rows, less those that are gone or cannot be read in time. */
export async function readAgain(store: Store, rows: readonly HistoryRow[]): Promise<ReadRow[]> {
  const options = JSON.stringify(analyseOptions(store));
  if (remembered.options !== options) remembered.analyses.clear();
  remembered.options = options;
  const found = new Map<HistoryRow, ReadRow>();
  const deadline = AbortSignal.timeout(PATIENCE_MS);

  const readFolder = async (own: readonly HistoryRow[]): Promise<void> => {
    const located = await locate(own.map(({ place }) => place));
    const unread = own.flatMap((row, index) => {
      const [message, analysis] = [located[index], remembered.analyses.get(row.identity)];
      if (message && analysis) found.set(row, { row, message, analysis });
      return message && !analysis ? { row, message } : [];
    });
    while (unread.length > 0 && !deadline.aborted) {
      const batch = unread.splice(0, READ_AT_ONCE);
      const messages = batch.map(({ message }) => message);
      const reads = await readAll(store, messages);
      for (const [index, each] of batch.entries()) {
        const analysis = reads[index]?.analysis;
        if (analysis?.identity === each.row.identity)
          found.set(each.row, { ...each, analysis: remember(analysis) });
      }
    }
  };
  await Promise.race([
    Promise.allSettled(Array.from(Map.groupBy(rows, ({ place }) => place.folderId).values(), readFolder)),
    new Promise((resolve) => deadline.addEventListener("abort", resolve)),
  ]);
  return rows.flatMap((row) => found.get(row) ?? []);
}

function remember(analysis: Analysis): Analysis {
  const { analyses } = remembered;
  analyses.set(analysis.identity, analysis);
  for (const oldest of analyses.keys()) if (analyses.size > MOST_REMEMBERED) analyses.delete(oldest);
  return analysis;
}
