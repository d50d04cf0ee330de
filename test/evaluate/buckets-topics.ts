// Three mailboxes as buckets: npx tsx test/evaluate/buckets-topics.ts INDEX INDEX INDEX [MESSAGES_TO_SKIP]
import { type BucketMessage, isRight, mailOf, NONE, type Sorted, Sorter, tokenised } from "./buckets";

const MESSAGES_A_MAILBOX = 600;

const [skipped = "0"] = process.argv.slice(5);
const boxes: BucketMessage[][] = [];
for (const index of process.argv.slice(2, 5)) {
  const good = mailOf(index).filter(({ label }) => label === "ham");
  const mail = good.slice(Number(skipped)).slice(0, MESSAGES_A_MAILBOX);
  boxes.push(await tokenised(mail.map(({ raw }) => ({ label: `box${boxes.length}`, raw }))));
}
if (boxes.length < 3 || boxes.some(({ length }) => length < MESSAGES_A_MAILBOX))
  throw new Error(`Give three indexes, each with ${MESSAGES_A_MAILBOX} messages labelled ham.`);

const inTurns = (some: BucketMessage[][]) => some[0].flatMap((_, n) => some.map((box) => box[n]));
const asNone = (message: BucketMessage) => ({ ...message, label: NONE });
const isFiled = ({ verdict }: Sorted) => verdict !== "unsure";
const percent = (some: Sorted[], holds: (each: Sorted) => boolean) =>
  ((100 * some.filter(holds).length) / some.length).toFixed(1);

function shares(sorted: Sorted[]): string {
  const [own, rest] = [false, true].map((isNone) =>
    sorted.filter(({ label }) => (label === NONE) === isNone),
  );
  return `${percent(own, isRight)} / ${percent(rest, isFiled)}`;
}

/** Twenty examples, and an inbox of 200 other messages and perhaps 80 of the bucket's own. */
function oneBucket(box: BucketMessage[], withUnfiled: boolean): string {
  const rest = inTurns(boxes.filter((each) => each !== box)).map(asNone);
  const unfiled = box.slice(0, 100).map((message, n) => (n % 5 === 0 ? message : asNone(message)));
  const sorter = new Sorter();
  sorter.train([...(withUnfiled ? unfiled : box.slice(80, 100)), ...rest.slice(0, 200)]);
  return shares(sorter.run([...box.slice(100, 300), ...rest.slice(200, 800)], "nothing"));
}

const errors = new Sorter().run(inTurns(boxes), "all").filter((each) => !isRight(each));
const wrong = errors.filter(isFiled).length;
console.log(`Three buckets: ${errors.length - wrong} unsorted, ${wrong} wrong`);
console.log("Percent filed of the buckets' mail / of the rest, for each mailbox in turn:");
console.table(
  boxes.map((box) => ({
    "as none": shares(
      new Sorter().run(inTurns(boxes.map((each) => (each === box ? each.map(asNone) : each))), "all"),
    ),
    "as the one bucket": oneBucket(box, false),
    "with unfiled mail": oneBucket(box, true),
  })),
);
