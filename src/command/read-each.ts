import { hash } from "node:crypto";
import { failureOf } from "../engine/chaff-error";
import { useSha256 } from "../engine/mail/digest";
import type { Analysis } from "../engine/tokens/analysis";
import type { Pace, Read } from "../pipeline/mail-host";

// A single delivery would lose more by loading this than it gained.
useSha256((text) => hash("sha256", text));

/** A host's `read`, one message after another in this process. */
export async function* readEach<Item extends object>(
  items: AsyncIterable<Item> | Iterable<Item>,
  { batchSize, signal, onRead }: Pace<Item>,
  analyse: (item: Item) => Promise<Analysis>,
): AsyncGenerator<Read<Item>[]> {
  const batch: Read<Item>[] = [];
  for await (const item of items) {
    if (signal?.aborted) break;
    const read: Read<Item> = await analyse(item).then(
      (analysis) => ({ ...item, analysis, failure: null }),
      (error: unknown) => ({ ...item, analysis: null, failure: failureOf(error, "messageUnreadable") }),
    );
    onRead?.(read);
    if (batch.push(read) >= batchSize) yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}
