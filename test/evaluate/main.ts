import { parseArgs } from "node:util";
import { evaluateBuckets } from "./buckets";
import { summaryOf } from "./figures";
import { runJunk } from "./junk";
import { evaluatePruning } from "./pruning";
import { startFrom } from "./start-from";
import { readIndex, spamAssassinStream } from "./streams";

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      buckets: { type: "boolean" },
      "corrections-only": { type: "boolean" },
      frozen: { type: "boolean" },
      pruning: { type: "boolean" },
      "start-from": { type: "string", multiple: true, default: [] },
    },
  });
  const [index, extra] = positionals;
  if (extra) throw new Error(`Only one index can be run, but ${extra} is a second.`);
  const teach = values.frozen ? "nothing" : values["corrections-only"] ? "corrections" : "all";
  if (values.buckets) {
    if (values["start-from"].length > 0) throw new Error("--start-from cannot be used with --buckets.");
    return evaluateBuckets(index, teach);
  }

  const stream = index ? readIndex(index) : spamAssassinStream();
  const stray = stream.find(({ label }) => label !== "spam" && label !== "ham");
  if (stray)
    throw new Error(`${stray.path} is labelled ${stray.label}, not spam or ham. Is --buckets missing?`);
  if (values.pruning) return evaluatePruning(stream);
  const outcomes = await runJunk(stream, { knowledge: await startFrom(values["start-from"]), teach });
  for (const { label, score, verdict } of outcomes) console.log(`${label} ${score} ${verdict}`);
  console.error(summaryOf(outcomes));
}

await main().catch((error: Error) => {
  console.error(`evaluate: ${error.message}`);
  process.exitCode = 1;
});
