import { decide } from "../../engine/decision/decide";
import type { Message } from "../../engine/mail/message-ref";
import type { Analysis } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import type { Pipeline } from "../pipeline";
import { decisionContextFor } from "./decision-context";
import { Planner } from "./plan";

/** Gives the bucket that each of these messages would have gone into, had Chaff found it good. */
export async function bucketsIfGood(
  pipeline: Pipeline,
  analyses: readonly Analysis[],
): Promise<(message: Message, analysis: Analysis) => number | null> {
  if (pipeline.records.buckets.length === 0) return () => null;
  const [context, folders] = await Promise.all([
    decisionContextFor(pipeline, analyses),
    loadFolderMap(pipeline),
  ]);
  const userAnswer = (identity: string) => ({ ...context.userAnswer(identity), label: "good" as const });
  const planner = new Planner(pipeline.records, folders);
  return (message, analysis) =>
    planner.withinAccount(message, decide(analysis, { ...context, userAnswer })).bucketId;
}
