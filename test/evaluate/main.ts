import { parseArgs } from "node:util";
import { Model } from "../../src/engine/model";
import { figuresOf } from "./figures";
import { runJunk } from "./junk";
import { readIndex, spamAssassinStream } from "./streams";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { "corrections-only": { type: "boolean" }, frozen: { type: "boolean" } },
});
const stream = positionals[0] ? readIndex(positionals[0]) : spamAssassinStream();
const teach = values.frozen ? "nothing" : values["corrections-only"] ? "corrections" : "all";
const outcomes = await runJunk(stream, { knowledge: { own: new Model(), sources: [] }, teach });
console.log(outcomes.map(({ label, score, verdict }) => `${label} ${score} ${verdict}`).join("\n"));
console.error(figuresOf(outcomes));
