import { Model } from "../../src/engine/model";
import { modelBytes, prunedModel } from "../../src/engine/prune";
import { JUNK_DEFAULTS } from "../../src/engine/scoring-defaults";
import { verdictFor } from "../../src/engine/verdict";
import { figuresOf } from "./figures";
import { runJunk } from "./junk";
import type { StreamEntry } from "./streams";

/** A stored lesson holds each of its tokens as one double. */
const BYTES_PER_COUNT = Float64Array.BYTES_PER_ELEMENT;

/** Prints what pruning to a quarter, halfway through the stream, costs on its second half. */
export async function evaluatePruning(stream: readonly StreamEntry[]): Promise<void> {
  const half = Math.floor(stream.length / 2);
  const trained = new Model();
  await runJunk(stream.slice(0, half), { knowledge: { own: trained, sources: [] }, teach: "all" });

  const rows = [];
  for (const share of [1, 1 / 4]) {
    const maxBytes = share * modelBytes(trained, BYTES_PER_COUNT);
    const own = prunedModel(trained, { maxBytes, bytesPerCount: BYTES_PER_COUNT, today: 0 });
    const kilobytes = Math.round(modelBytes(own, BYTES_PER_COUNT) / 1024);
    for (const teach of ["nothing", "all"] as const) {
      const outcomes = await runJunk(stream.slice(half), { knowledge: { own, sources: [] }, teach });
      // The run knows nothing of the first half, and would hold its verdicts back as if the model were new.
      const judged = outcomes.map((each) => ({ ...each, verdict: verdictFor(each.rating, JUNK_DEFAULTS) }));
      const { rankingError, lost, missed } = figuresOf(judged);
      rows.push({ share, kilobytes, teach, "1-ROCA %": Number(rankingError.toFixed(3)), lost, missed });
    }
  }
  console.log(`Taught ${half} messages, pruned, then rated the other ${stream.length - half}:`);
  console.table(rows);
}
