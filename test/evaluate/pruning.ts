import { MemoryLessons } from "../../src/engine/lessons/memory-lessons";
import { modelBytes, prunedModel } from "../../src/engine/model/prune";
import { figuresOf } from "./figures";
import { JunkFilter } from "./junk";
import type { StreamEntry } from "./streams";

/** A stored lesson holds each of its tokens as one double. */
const BYTES_PER_COUNT = Float64Array.BYTES_PER_ELEMENT;

/** Prints what pruning to a quarter, halfway through the stream, costs on its second half. */
export async function evaluatePruning(stream: readonly StreamEntry[]): Promise<void> {
  const half = Math.floor(stream.length / 2);
  const filter = new JunkFilter();
  const entries = await filter.read(stream);
  filter.run(entries.slice(0, half), "all");
  const { all, scores, models } = filter.lessons;
  const trained = models.junk;

  const rows = [];
  for (const share of [1, 1 / 4]) {
    const maxBytes = share * modelBytes(trained, BYTES_PER_COUNT);
    const own = prunedModel(trained, { maxBytes, bytesPerCount: BYTES_PER_COUNT, today: 0 });
    const kilobytes = Math.round(modelBytes(own, BYTES_PER_COUNT) / 1024);
    for (const teach of ["nothing", "all"] as const) {
      const pruned = new JunkFilter(new MemoryLessons(all, scores, { ...models, junk: own }));
      const { rankingError, lost, missed } = figuresOf(pruned.run(entries.slice(half), teach));
      rows.push({ share, kilobytes, teach, "1-ROCA %": Number(rankingError.toFixed(3)), lost, missed });
    }
  }
  console.log(`Taught ${half} messages, pruned, then rated the other ${stream.length - half}:`);
  console.table(rows);
}
