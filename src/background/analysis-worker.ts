// Parsing and tokenising are most of the work, so they run beside the script that reads and scores.
import { analyse } from "../engine/analyse";
import type { AnalyseOptions, Analysis } from "../engine/analysis";
import { type Failure, failureOf } from "../engine/chaff-error";

export interface Order {
  id: number;
  raw: Uint8Array | string;
  options: AnalyseOptions;
}

export type Answer = { id: number } & ({ analysis: Analysis } | { failure: Failure });

self.onmessage = async ({ data: { id, raw, options } }: MessageEvent<Order>): Promise<void> => {
  try {
    self.postMessage({ id, analysis: await analyse(raw, options) } satisfies Answer);
  } catch (error) {
    self.postMessage({ id, failure: failureOf(error, "messageUnreadable") } satisfies Answer);
  }
};
