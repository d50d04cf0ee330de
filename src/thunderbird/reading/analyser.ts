import { ChaffError } from "../../engine/chaff-error";
import { MAX_MESSAGE_BYTES } from "../../engine/mail/canonical";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import type { AnalysisReply, AnalysisRequest } from "./analysis-worker";

/** Each exchange with the worker has a cost of its own, so requests gather while it is busy. */
const REQUESTS_AT_A_TIME = 32;

let current: Analyser | undefined;

/** Lets the worker load while the model does. */
export function startAnalyser(): Analyser {
  current ??= new Analyser();
  return current;
}

export function analyseInWorker(raw: Uint8Array | string, options: AnalyseOptions): Promise<Analysis> {
  return startAnalyser().analyse(raw, options);
}

/** A busy worker piles up some 100 MB of garbage, and only its end frees that. Later mail starts a new one. */
export function retireAnalyser(): void {
  const retired = current;
  current = undefined;
  retired?.endIfRetiredAndIdle();
}

class Analyser {
  private readonly worker = new Worker(new URL("./analysis-worker.ts", import.meta.url), { type: "module" });
  private readonly unsent: AnalysisRequest[] = [];
  private readonly waiting = new Map<number, PromiseWithResolvers<Analysis>>();
  private lastId = 0;
  private underWay = 0;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<AnalysisReply>) => this.receive(data);
    this.worker.onerror = ({ message }) => this.fail(message);
  }

  analyse(raw: Uint8Array | string, options: AnalyseOptions): Promise<Analysis> {
    const id = ++this.lastId;
    const request = Promise.withResolvers<Analysis>();
    this.waiting.set(id, request);
    this.unsent.push({ id, raw: raw.slice(0, MAX_MESSAGE_BYTES), options });
    if (this.underWay === 0 || this.unsent.length >= REQUESTS_AT_A_TIME) this.send();
    return request.promise;
  }

  endIfRetiredAndIdle(): void {
    if (this !== current && this.waiting.size === 0) this.worker.terminate();
  }

  private send(): void {
    this.underWay += this.unsent.length;
    if (this.unsent.length > 0) this.worker.postMessage(this.unsent.splice(0));
  }

  private receive({ answers, ended }: AnalysisReply): void {
    this.underWay -= ended;
    for (const answer of answers) {
      const request = this.waiting.get(answer.id);
      this.waiting.delete(answer.id);
      if ("analysis" in answer) request?.resolve(answer.analysis);
      else request?.reject(new ChaffError(answer.failure.code, answer.failure.detail));
    }
    this.send();
    this.endIfRetiredAndIdle();
  }

  private fail(cause: string): void {
    this.worker.terminate();
    if (this === current) current = undefined;
    for (const request of this.waiting.values()) request.reject(new ChaffError("messageUnreadable", cause));
    this.waiting.clear();
  }
}
