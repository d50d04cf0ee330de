import { readFileSync } from "node:fs";
import { analyse } from "../../src/engine/analyse";
import { BUCKET_DEFAULTS } from "../../src/engine/bucket";
import { bucketLessonWeight, scoreBuckets } from "../../src/engine/bucket-score";
import { Model, type Tokens } from "../../src/engine/model";
import { JUNK_DEFAULTS } from "../../src/engine/scoring-defaults";
import { bucketStream, type ListMessage } from "./buckets-stream";
import { readIndex } from "./streams";

export interface BucketMessage {
  label: string;
  tokens: Tokens;
}

export interface BucketOutcome {
  label: string;
  probability: number;
  verdict: string;
}

type Teach = "all" | "corrections" | "nothing";

/** Buckets by name, each made when its first message is taught. */
export class Sorter {
  readonly models = { own: new Model(), imported: [] };
  private readonly names: string[] = [];

  sort({ label, tokens }: BucketMessage): BucketOutcome {
    const { bucketId, probabilities } = scoreBuckets(
      this.models,
      [...this.names.keys()],
      tokens,
      BUCKET_DEFAULTS,
    );
    const verdict = bucketId === null ? "unsure" : (this.names[bucketId] as string);
    return { label, probability: probabilities[0]?.probability ?? 0, verdict };
  }

  teach({ label, tokens }: BucketMessage, correction = false): void {
    if (!this.names.includes(label)) this.names.push(label);
    const id = this.names.indexOf(label);
    const options = { correction, correctionWeight: JUNK_DEFAULTS.correctionWeight };
    const weight = bucketLessonWeight(
      this.models,
      [...this.names.keys()],
      tokens,
      id,
      BUCKET_DEFAULTS,
      options,
    );
    if (weight > 0) this.models.own.learn(tokens, id, weight);
  }

  countFiled(messages: readonly BucketMessage[]): number {
    return messages.filter((message) => this.sort(message).verdict !== "unsure").length;
  }

  /** Sorts each message and then teaches its label, as the add-on would. */
  run(messages: readonly BucketMessage[], teach: Teach): BucketOutcome[] {
    return messages.map((message) => {
      const outcome = this.sort(message);
      if (teach === "all") this.teach(message);
      if (teach === "corrections" && outcome.verdict !== message.label) this.teach(message, true);
      return outcome;
    });
  }
}

export async function tokenised(mail: readonly ListMessage[]): Promise<BucketMessage[]> {
  const messages: BucketMessage[] = [];
  for (const { label, raw } of mail) {
    const tokens = raw.length === 0 ? new Float64Array() : (await analyse(raw, { ignoredWords: [] })).tokens;
    messages.push({ label, tokens });
  }
  return messages;
}

/** `evaluate --buckets`: a line for each message on standard output, the summary on standard error. */
export async function evaluateBuckets(index: string | undefined, teach: Teach): Promise<void> {
  const { large, small } = index
    ? { large: readIndex(index).map(({ label, path }) => ({ label, raw: readFileSync(path) })), small: [] }
    : bucketStream();
  const sorter = new Sorter();
  const outcomes = sorter.run(await tokenised(large), teach);
  for (const { label, probability, verdict } of outcomes) console.log(`${label} ${probability} ${verdict}`);

  const errors = outcomes.filter(({ label, verdict }) => verdict !== label);
  const unsure = errors.filter(({ verdict }) => verdict === "unsure").length;
  console.error(`${errors.length} errors in ${outcomes.length} messages, ${unsure} of them unsure`);
  if (small.length === 0) return;
  const filed = sorter.countFiled(await tokenised(small));
  console.error(`${filed} of ${small.length} messages from lists with no bucket were then filed`);
}
