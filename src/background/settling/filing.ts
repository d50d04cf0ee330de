import { decide } from "../../engine/decision/decide";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { Planner } from "../actions/plan";
import { loadFolderMap } from "../folder-map";
import { decisionContextFor } from "../new-mail/decision-context";

/** Gives the bucket that each of these messages would have gone into, had Chaff found it good. */
export async function bucketsIfGood(
  store: Store,
  analyses: readonly Analysis[],
): Promise<(message: Message, analysis: Analysis) => number | null> {
  if (store.buckets.length === 0) return () => null;
  const [context, folders] = await Promise.all([decisionContextFor(store, analyses), loadFolderMap(store)]);
  const userAnswer = (identity: string) => ({ ...context.userAnswer(identity), label: "good" as const });
  const planner = new Planner(store, folders);
  return (message, analysis) =>
    planner.withinAccount(message, decide(analysis, { ...context, userAnswer })).bucketId;
}
