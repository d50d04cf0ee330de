import { wakeWhenDue } from "./arrivals/wake";
import { type Host, Pipeline } from "./pipeline";
import type { Records } from "./records";

export function createPipeline<Own extends Records>(host: Host<Own>): Pipeline<Own> {
  const pipeline: Pipeline<Own> = new Pipeline(host, () => wakeWhenDue(pipeline));
  return pipeline;
}
