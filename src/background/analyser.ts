import type { AnalyseOptions, Analysis } from "../engine/analysis";
import { ChaffError } from "../engine/chaff-error";
import { MAX_MESSAGE_BYTES } from "../engine/mail/canonical";
import type { Answer, Order } from "./analysis-worker";

const waiting = new Map<number, PromiseWithResolvers<Analysis>>();
let worker: Worker | undefined;
let lastId = 0;

/** Lets the worker load while the model does. */
export function startAnalyser(): Worker {
  if (worker) return worker;
  worker = new Worker(new URL("./analysis-worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data: answer }: MessageEvent<Answer>) => {
    const order = waiting.get(answer.id);
    waiting.delete(answer.id);
    if ("analysis" in answer) order?.resolve(answer.analysis);
    else order?.reject(new ChaffError(answer.failure.code, answer.failure.detail));
  };
  worker.onerror = ({ message }) => {
    worker?.terminate();
    worker = undefined;
    for (const order of waiting.values()) order.reject(new ChaffError("messageUnreadable", message));
    waiting.clear();
  };
  return worker;
}

export function analyseInWorker(raw: Uint8Array | string, options: AnalyseOptions): Promise<Analysis> {
  const id = ++lastId;
  const order = Promise.withResolvers<Analysis>();
  waiting.set(id, order);
  startAnalyser().postMessage({ id, raw: raw.slice(0, MAX_MESSAGE_BYTES), options } satisfies Order);
  return order.promise;
}
