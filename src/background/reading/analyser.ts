import { ChaffError } from "../../engine/chaff-error";
import { MAX_MESSAGE_BYTES } from "../../engine/mail/canonical";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import type { AnalysisRequest, AnalysisResponse } from "./analysis-worker";

/** Each exchange with the worker has a cost of its own, so requests gather while it is busy. */
const REQUESTS_AT_A_TIME = 32;

let unsent: AnalysisRequest[] = [];
const waiting = new Map<number, PromiseWithResolvers<Analysis>>();
let worker: Worker | undefined;
let lastId = 0;

/** Lets the worker load while the model does. */
export function startAnalyser(): Worker {
  if (worker) return worker;
  worker = new Worker(new URL("./analysis-worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data: answers }: MessageEvent<AnalysisResponse[]>) => {
    for (const answer of answers) {
      const request = waiting.get(answer.id);
      waiting.delete(answer.id);
      if ("analysis" in answer) request?.resolve(answer.analysis);
      else request?.reject(new ChaffError(answer.failure.code, answer.failure.detail));
    }
    send();
  };
  worker.onerror = ({ message }) => {
    worker?.terminate();
    worker = undefined;
    for (const request of waiting.values()) request.reject(new ChaffError("messageUnreadable", message));
    waiting.clear();
    unsent = [];
  };
  return worker;
}

export function analyseInWorker(raw: Uint8Array | string, options: AnalyseOptions): Promise<Analysis> {
  const id = ++lastId;
  const request = Promise.withResolvers<Analysis>();
  waiting.set(id, request);
  unsent.push({ id, raw: raw.slice(0, MAX_MESSAGE_BYTES), options });
  const workerIsIdle = waiting.size === unsent.length;
  if (workerIsIdle || unsent.length >= REQUESTS_AT_A_TIME) send();
  return request.promise;
}

function send(): void {
  if (unsent.length > 0) startAnalyser().postMessage(unsent.splice(0));
}
