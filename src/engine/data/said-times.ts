// When the user last spoke of each thing. A time whose thing is not there is that of its removal.

import * as v from "valibot";
import type { Label } from "../decision/verdict";
import { DESTINATIONS } from "../kinds/kind";
import { type LessonId, lessonKey } from "../lessons/lesson";

const SAID_KINDS = ["answer", "entry", "rule", "ruleOrder", "bucket", "sender"] as const;
/** Each kind has room of its own, so that emptying a long list does not push out a removed rule. */
export const MAX_SAID_OF_A_KIND = 10_000;

export const saidSchema = v.object({
  kind: v.picklist(SAID_KINDS),
  key: v.string(),
  time: v.number(),
  /** The key that a renamed bucket has now. */
  renamedTo: v.optional(v.string()),
  /** Where a sender's mail of one kind goes. That is all there is to such a word, so it is kept here. */
  goesTo: v.optional(v.picklist(DESTINATIONS)),
});

export type Said = v.InferOutput<typeof saidSchema>;
export type Topic = Omit<Said, "time">;

export function topicKey({ kind, key }: Topic): string {
  return `${kind} ${key}`;
}

export function answerTopic(id: LessonId): Topic {
  return { kind: "answer", key: lessonKey(id) };
}

/** Junk is in no bucket, so that answer speaks of both. */
export function topicsOfAnswer(
  identity: string,
  { label, bucketId }: { label?: Label; bucketId?: number | null },
): Topic[] {
  return [
    ...(label ? [answerTopic({ model: "junk", identity })] : []),
    ...(label === "junk" || bucketId !== undefined ? [answerTopic({ model: "buckets", identity })] : []),
  ];
}

function detailOf(said: Said | undefined): string {
  return said?.renamedTo ?? said?.goesTo ?? "";
}

export class SaidTimes {
  private readonly byTopic = new Map<string, Said>();

  /** Of several times for one topic, the latest counts. */
  constructor(all: Iterable<Said> = []) {
    for (const said of all) {
      const other = this.get(said);
      const lead = said.time - (other?.time ?? 0);
      if (lead > 0 || (lead === 0 && detailOf(said) > detailOf(other))) this.set(said);
    }
  }

  /** The newest of each kind, in an order that depends on nothing else. */
  get all(): Said[] {
    const sorted = [...this.byTopic.values()].sort((a, b) => a.time - b.time || (a.key < b.key ? -1 : 1));
    return SAID_KINDS.flatMap((kind) =>
      sorted.filter((each) => each.kind === kind).slice(-MAX_SAID_OF_A_KIND),
    );
  }

  get(topic: Topic): Said | undefined {
    return this.byTopic.get(topicKey(topic));
  }

  /** 0, which is older than any time, where there is none. */
  timeOf(topic: Topic): number {
    return this.get(topic)?.time ?? 0;
  }

  set(said: Said): void {
    if (said.time > 0) this.byTopic.set(topicKey(said), said);
    else this.byTopic.delete(topicKey(said));
  }

  /** A new word is later than the one that it replaces, even if that came from a computer whose clock is ahead. */
  note(topics: readonly Topic[], now: number): this {
    for (const topic of topics) this.set({ ...topic, time: Math.max(now, this.timeOf(topic) + 1) });
    return this;
  }
}
