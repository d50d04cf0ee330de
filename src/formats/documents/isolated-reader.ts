// A parser that is stuck cannot be interrupted, so documents are read in a worker or process that can be ended.
import type { AttachedText, DocumentReader } from "../../engine/mail/attached-text";
import { DOCUMENT_LIMITS } from "../../engine/mail/limits";

/** The reader says `ready` once it has loaded, and then answers each document. */
export type ReaderMessage = { reader: "ready" } | { reader: "read"; text: AttachedText | null };

export interface ReaderProcess {
  send(bytes: Uint8Array): void;
  end(): void;
}

/** `failed` is for a process that could not start, or has died. */
export type StartReader = (heard: (message: ReaderMessage) => void, failed: () => void) => ReaderProcess;

const LOADING_MS = 10_000;

/** Starts its process with the first document, reads one at a time, and starts anew after one that got stuck. */
export class IsolatedReader {
  private process: ReaderProcess | undefined;
  private answer: (message: ReaderMessage | null) => void = () => undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly start: StartReader) {}

  readonly read: DocumentReader = (bytes) => {
    const text = this.last.then(() => this.readNow(bytes)).catch(() => null);
    this.last = text;
    return text;
  };

  end(): void {
    this.process?.end();
    this.process = undefined;
  }

  private async readNow(bytes: Uint8Array): Promise<AttachedText | null> {
    if (!this.process) {
      const hear = (message: ReaderMessage | null): void => {
        if (this.process !== started) return;
        if (!message) this.end();
        this.answer(message);
      };
      const started = this.start(hear, () => hear(null));
      this.process = started;
      await this.nextMessage(LOADING_MS);
    }
    if (!this.process) return null;
    this.process.send(bytes);
    const message = await this.nextMessage(DOCUMENT_LIMITS.milliseconds);
    return message?.reader === "read" ? message.text : null;
  }

  private nextMessage(milliseconds: number): Promise<ReaderMessage | null> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.end();
        resolve(null);
      }, milliseconds);
      this.answer = (message) => {
        clearTimeout(timer);
        resolve(message);
      };
    });
  }
}
