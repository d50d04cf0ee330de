import { parseArgs } from "node:util";
import { evaluateBuckets } from "./buckets";
import { summaryOf, trainingSummaryOf } from "./figures";
import { evaluateFirstRuns } from "./first-runs";
import { evaluateKinds } from "./kinds";
import { lifeSummaryOf, live, readLifeIndex } from "./life";
import { evaluatePruning } from "./pruning";
import { startFrom } from "./start-from";
import { readJunkIndex, spamAssassinStream } from "./streams";
import { evaluateYears } from "./years";

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      buckets: { type: "boolean" },
      kinds: { type: "boolean" },
      "corrections-only": { type: "boolean" },
      frozen: { type: "boolean" },
      train: { type: "string" },
      life: { type: "string" },
      "first-runs": { type: "boolean" },
      pruning: { type: "boolean" },
      years: { type: "boolean" },
      "start-from": { type: "string", multiple: true, default: [] },
    },
  });
  const [index, extra] = positionals;
  if (extra) throw new Error(`Only one index can be run, but ${extra} is a second.`);
  const clash =
    index ??
    ["buckets", "kinds", "corrections-only", "frozen", "first-runs", "pruning", "years"].find(
      (name) => values[name],
    );
  if (values.life && clash) throw new Error(`--life cannot be used with ${index ?? `--${clash}`}.`);
  if (values.kinds) return evaluateKinds(index);
  const teach = values.frozen ? "nothing" : values["corrections-only"] ? "corrections" : "all";
  if (values.buckets) {
    if (values["start-from"].length > 0) throw new Error("--start-from cannot be used with --buckets.");
    return evaluateBuckets(index, teach, values.train);
  }

  const stream = index ? readJunkIndex(index) : spamAssassinStream();
  if (values.pruning) return evaluatePruning(stream);
  if (values.years) return evaluateYears(stream);
  if (values["first-runs"]) return evaluateFirstRuns(stream);
  const filter = await startFrom(values["start-from"]);
  if (values.train)
    console.error(trainingSummaryOf(await filter.train(await filter.read(readJunkIndex(values.train)))));
  const life = values.life ? await filter.read(readLifeIndex(values.life)) : null;
  const outcomes = life ? await live(filter, life) : filter.run(await filter.read(stream), teach);
  for (const { label, score, verdict } of outcomes) console.log(`${label} ${score} ${verdict}`);
  console.error(life ? lifeSummaryOf(life, outcomes) : summaryOf(outcomes));
}

await main().catch((error: Error) => {
  console.error(`evaluate: ${error.message}`);
  process.exitCode = 1;
});
