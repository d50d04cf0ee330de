import type { Bucket } from "../buckets/bucket";
import type { Topic } from "../data/said-times";
import type { Analysis } from "../tokens/analysis";
import { correctionTopic, type Destination } from "./corrections";

export interface KindFiling {
  buckets: readonly Pick<Bucket, "id" | "kind">[];
  correctionFor(topic: Topic): Destination | undefined;
}

export interface Filed {
  bucketId: number | null;
  /** Set where the sender's correction or the message's kind chose, and no words. */
  filedBy?: "sender" | "kind";
}

/**
 * `learned` is the bucket that the message's words point to. One of the user's own goes first, then the sender's
 * correction, then the kind. `isKeptOut`: the user has said that this very message belongs in no bucket.
 */
export function fileByKind(
  analysis: Analysis,
  learned: number | null,
  { buckets, correctionFor }: KindFiling,
  isKeptOut = false,
): Filed {
  const standing = buckets.filter(({ kind }) => kind);
  const isOwn = learned !== null && !standing.some(({ id }) => id === learned);
  if (isOwn || standing.length === 0) return { bucketId: learned };
  const idFor = (goesTo: Destination | null): number | null =>
    standing.find(({ kind }) => kind === goesTo)?.id ?? null;
  const topic = correctionTopic(analysis);
  const corrected = topic && correctionFor(topic);
  if (corrected) return { bucketId: idFor(corrected), filedBy: "sender" };
  const bucketId = isKeptOut ? null : idFor(analysis.kind);
  // A bucket that had examples before it stood for a kind still knows them, but takes nothing that needs the user.
  return bucketId === null ? { bucketId: topic ? learned : null } : { bucketId, filedBy: "kind" };
}
