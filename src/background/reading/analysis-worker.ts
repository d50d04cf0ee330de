// Parsing and tokenising are most of the work, so they run beside the script that reads and scores.
import { analyse } from "../../engine/analyse";
import { type Failure, failureOf } from "../../engine/chaff-error";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import { loadKernel } from "../runtime/load-kernel";

export interface AnalysisRequest {
  id: number;
  raw: Uint8Array | string;
  options: AnalyseOptions;
}

export type AnalysisResponse = { id: number } & ({ analysis: Analysis } | { failure: Failure });

loadKernel();

self.onmessage = async ({ data: requests }: MessageEvent<AnalysisRequest[]>): Promise<void> => {
  self.postMessage(await Promise.all(requests.map(answer)));
};

async function answer({ id, raw, options }: AnalysisRequest): Promise<AnalysisResponse> {
  try {
    return { id, analysis: await analyse(raw, options) };
  } catch (error) {
    return { id, failure: failureOf(error, "messageUnreadable") };
  }
}
