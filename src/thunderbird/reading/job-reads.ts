// The reads of long work, which must not wait for each message of a server that has gone.
import { ChaffError, failureOf } from "../../engine/chaff-error";
import { listAccounts } from "../folders/folders";

/** Thunderbird gives a read up after 20 s. One that fails much sooner says nothing of the server. */
const SILENCE_MS = 15_000;

export class JobReads {
  /** By account, when a read last succeeded. */
  private readonly answeredAt = new Map<string, number>();
  private readonly lost = new Map<string, Promise<ChaffError>>();
  private readonly underWay = new Set<(error: unknown) => void>();

  constructor(private readonly signal?: AbortSignal) {
    signal?.addEventListener("abort", () => {
      for (const reject of this.underWay) reject(signal.reason);
    });
  }

  /** Fails at once after a cancel, and for an account whose server has fallen silent. */
  async run(folderId: string, read: () => Promise<string>): Promise<string> {
    const accountId = folderId.slice(0, folderId.indexOf(":"));
    this.signal?.throwIfAborted();
    if (this.lost.has(accountId)) throw await this.lost.get(accountId);
    const start = Date.now();
    try {
      const raw = await new Promise<string>((resolve, reject) => {
        this.underWay.add(reject);
        read()
          .then(resolve, reject)
          .finally(() => this.underWay.delete(reject));
      });
      this.answeredAt.set(accountId, Date.now());
      return raw;
    } catch (error) {
      const silentSince = Math.max(start, this.answeredAt.get(accountId) ?? 0);
      if (failureOf(error).code !== "messageUnreadable" || Date.now() - silentSince < SILENCE_MS) throw error;
      if (!this.lost.has(accountId)) this.lost.set(accountId, lossOf(accountId));
      throw await this.lost.get(accountId);
    }
  }
}

async function lossOf(accountId: string): Promise<ChaffError> {
  return new ChaffError("serverLost", (await listAccounts()).find(({ id }) => id === accountId)?.name);
}
