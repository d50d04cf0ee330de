import { isBlocked, wasBlocked } from "../../engine/decision/orders";
import type { Analysis } from "../../engine/tokens/analysis";
import { ordersFor } from "../filtering/decision-context";
import type { Core } from "../pipeline";

/** The identities of those that the deny-list or a rule would junk, or did junk when they came. */
export async function blockedAmong(pipeline: Core, analyses: readonly Analysis[]): Promise<Set<string>> {
  const [orders, rows] = await Promise.all([
    ordersFor(pipeline, analyses),
    pipeline.records.history?.byIdentity(analyses.map(({ identity }) => identity)) ?? [],
  ]);
  const blocked = analyses.filter(
    ({ facts }, index) => isBlocked(facts, orders) || rows[index]?.some(wasBlocked),
  );
  return new Set(blocked.map(({ identity }) => identity));
}
