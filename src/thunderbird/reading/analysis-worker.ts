// Parsing and tokenising are most of the work, so they run beside the script that reads and scores.

import { analyse } from "../../engine/analyse";
import { type Failure, failureOf } from "../../engine/chaff-error";
import type { DocumentReader } from "../../engine/mail/attached-text";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import { IsolatedReader, type ReaderMessage } from "../../formats/documents/isolated-reader";
import { loadKernel } from "./load-kernel";

export interface AnalysisRequest {
  id: number;
  raw: Uint8Array | string;
  options: AnalyseOptions;
}

export type AnalysisResponse = { id: number } & ({ analysis: Analysis } | { failure: Failure });

export interface AnalysisReply {
  answers: AnalysisResponse[];
  /** How many requests no longer keep the worker busy. */
  ended: number;
}

loadKernel();

const documents = new IsolatedReader((heard, failed) => {
  const worker = new Worker(new URL("./document-worker.ts", import.meta.url), { type: "module" });
  // pdf.js greets whoever started the worker that it finds itself in.
  worker.onmessage = ({ data }: MessageEvent<ReaderMessage>) => "reader" in data && heard(data);
  worker.onerror = (event) => {
    event.preventDefault();
    failed();
  };
  return { send: (bytes) => worker.postMessage(bytes), end: () => worker.terminate() };
});

/** Answers go back together, except those that wait for a document. */
self.onmessage = async ({ data: requests }: MessageEvent<AnalysisRequest[]>): Promise<void> => {
  const quick = requests.map((request) => {
    const { promise, resolve } = Promise.withResolvers<AnalysisResponse[]>();
    let isLate = false;
    const readDocument: DocumentReader = (bytes) => {
      isLate = true;
      resolve([]);
      return documents.read(bytes);
    };
    void answer(request, readDocument).then((response) =>
      isLate
        ? self.postMessage({ ended: 0, answers: [response] } satisfies AnalysisReply)
        : resolve([response]),
    );
    return promise;
  });
  self.postMessage({
    ended: requests.length,
    answers: (await Promise.all(quick)).flat(),
  } satisfies AnalysisReply);
};

async function answer(
  { id, raw, options }: AnalysisRequest,
  readDocument: DocumentReader,
): Promise<AnalysisResponse> {
  try {
    return { id, analysis: await analyse(raw, options, readDocument) };
  } catch (error) {
    return { id, failure: failureOf(error, "messageUnreadable") };
  }
}
