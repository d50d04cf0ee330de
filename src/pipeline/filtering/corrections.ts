// Stores where a sender's mail of one kind goes.

import { type Correction, correctionOf } from "../../engine/kinds/corrections";
import type { Analysis } from "../../engine/tokens/analysis";
import type { CoreRecords, Records } from "../records";

/** What an answer about one message's bucket says of its sender. A bucket of the user's own learns from words instead. */
export function correctionIn(
  { buckets }: CoreRecords,
  analysis: Analysis,
  bucketId: number | null | undefined,
): Correction | null {
  if (!buckets.some(({ kind }) => kind)) return null;
  const goesTo = bucketId === null ? "inbox" : buckets.find(({ id }) => id === bucketId)?.kind;
  return goesTo ? correctionOf(analysis, goesTo) : null;
}

/** Call inside a transaction. Returns what takes back those that changed anything. */
export async function correct({ said }: Records, corrections: readonly Correction[]): Promise<Correction[]> {
  if (corrections.length === 0) return [];
  const latest = [...new Map(corrections.map((each) => [each.key, each])).values()];
  const before = await said.find(latest);
  await said.note(latest);
  return latest.flatMap((each) => {
    const { goesTo } = before.get(each) ?? {};
    return goesTo === each.goesTo ? [] : { kind: each.kind, key: each.key, ...(goesTo && { goesTo }) };
  });
}
