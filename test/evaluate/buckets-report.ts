// Buckets on whole messages: npx tsx test/evaluate/buckets-report.ts
import { type BucketMessage, Sorter, tokenised } from "./buckets";
import { fewExampleFigures } from "./buckets-few";
import { listMail } from "./buckets-stream";

const mail = listMail();
const [large, small, unlisted] = [
  await tokenised(mail.large),
  await tokenised(mail.small),
  await tokenised(mail.unlisted),
];

const sorter = new Sorter();
const errors = sorter.run(large, "all").filter(({ label, verdict }) => verdict !== label);
const filed = (messages: readonly BucketMessage[]) => `${sorter.countFiled(messages)} of ${messages.length}`;
console.log(
  `With all headers: ${errors.length} errors in ${large.length} messages, ${errors.filter(({ verdict }) => verdict === "unsure").length} of them unsure.`,
);
console.log(`Then filed: ${filed(small)} from lists with no bucket, ${filed(unlisted)} from no list.`);

console.log("Percent of each kind of mail that is filed, with few buckets and few examples:");
console.table(
  [1, 2].flatMap((buckets) =>
    [10, 20].map((examples) => ({
      buckets,
      examples,
      ...fewExampleFigures(large, unlisted, buckets, examples),
    })),
  ),
);
