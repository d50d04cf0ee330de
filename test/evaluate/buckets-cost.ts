// Time and memory with 5 buckets and with 50, in one run: npx tsx test/evaluate/buckets-cost.ts
import { BYTES_PER_CELL } from "../../src/engine/model/model";
import { Sorter, tokenised } from "./buckets";
import { idIn, listMail } from "./buckets-stream";

const SENDERS = 50;
const MESSAGES_A_SENDER = 40;
const ROUNDS = 7;

const bySender = new Map<string, Uint8Array[]>();
for (const { raw } of Object.values(listMail()).flat()) {
  const sender = idIn(raw, "from");
  bySender.set(sender, [...(bySender.get(sender) ?? []), raw]);
}
const senders = [...bySender.values()].sort((a, b) => b.length - a.length).slice(0, SENDERS);

async function medianMilliseconds(work: () => unknown): Promise<number> {
  const rounds: number[] = [];
  while (rounds.length < ROUNDS) {
    const start = performance.now();
    await work();
    rounds.push(performance.now() - start);
  }
  return rounds.sort((a, b) => a - b)[ROUNDS >> 1] as number;
}

/** The same mail each time: the busiest senders, dealt round the buckets. Every fourth message is not taught. */
async function costOf(buckets: number): Promise<Record<string, number>> {
  const mail = senders.flatMap((sent, i) =>
    sent.slice(0, MESSAGES_A_SENDER).map((raw) => ({ label: `${i % buckets}`, raw })),
  );
  const sorter = new Sorter();
  for (const message of await tokenised(mail.filter((_, i) => i % 4 !== 0))) sorter.teach(message);
  const unseen = mail.filter((_, i) => i % 4 === 0);
  const messages = await tokenised(unseen);
  const right = sorter.run(messages, "nothing").filter(({ label, verdict }) => verdict === label);
  return {
    "ms to sort": (await medianMilliseconds(() => sorter.countFiled(messages))) / unseen.length,
    "ms to tokenise and sort":
      (await medianMilliseconds(async () => sorter.countFiled(await tokenised(unseen)))) / unseen.length,
    "MB of counts": (sorter.lessons.models.buckets.cells * BYTES_PER_CELL) / 2 ** 20,
    "% filed rightly": (100 * right.length) / unseen.length,
  };
}

const [five, fifty] = [await costOf(5), await costOf(50)];
for (const [measure, from] of Object.entries(five)) {
  const to = fifty[measure] as number;
  console.log(
    `${measure}: ${from.toFixed(2)} with 5 buckets, ${to.toFixed(2)} with 50, ratio ${(to / from).toFixed(1)}`,
  );
}
