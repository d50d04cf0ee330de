import { ChaffError } from "../../engine/chaff-error";
import { MAX_MESSAGE_BYTES } from "../../engine/mail/canonical";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import type { Answer, Order } from "./analysis-worker";

/** Each exchange with the worker has a cost of its own, so orders gather while it is busy. */
const ORDERS_AT_A_TIME = 32;

let unsent: Order[] = [];
const waiting = new Map<number, PromiseWithResolvers<Analysis>>();
let worker: Worker | undefined;
let lastId = 0;

/** Lets the worker load while the model does. */
export function startAnalyser(): Worker {
  if (worker) return worker;
  worker = new Worker(new URL("./analysis-worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data: answers }: MessageEvent<Answer[]>) => {
    for (const answer of answers) {
      const order = waiting.get(answer.id);
      waiting.delete(answer.id);
      if ("analysis" in answer) order?.resolve(answer.analysis);
      else order?.reject(new ChaffError(answer.failure.code, answer.failure.detail));
    }
    send();
  };
  worker.onerror = ({ message }) => {
    worker?.terminate();
    worker = undefined;
    for (const order of waiting.values()) order.reject(new ChaffError("messageUnreadable", message));
    waiting.clear();
    unsent = [];
  };
  return worker;
}

export function analyseInWorker(raw: Uint8Array | string, options: AnalyseOptions): Promise<Analysis> {
  const id = ++lastId;
  const order = Promise.withResolvers<Analysis>();
  waiting.set(id, order);
  unsent.push({ id, raw: raw.slice(0, MAX_MESSAGE_BYTES), options });
  const workerIsIdle = waiting.size === unsent.length;
  if (workerIsIdle || unsent.length >= ORDERS_AT_A_TIME) send();
  return order.promise;
}

function send(): void {
  if (unsent.length > 0) startAnalyser().postMessage(unsent.splice(0));
}
