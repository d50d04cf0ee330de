// What a large record of senders adds to reading and rating a message, in Node.
import { analyse } from "../../src/engine/analyse";
import { MemoryLessons } from "../../src/engine/lessons/memory-lessons";
import { JunkFilter } from "../evaluate/junk";
import { spamAssassinStream } from "../evaluate/streams";
import { corpus } from "../support/corpus";
import { many } from "../support/letters";
import { median, rounded } from "./measures";

const SENDERS = 50_000;

const wordFor = (n) =>
  [...(n * 7919 + 500_000).toString(26)]
    .map((digit) => String.fromCharCode(97 + Number.parseInt(digit, 26)))
    .join("");

async function measureSenders(rounds) {
  const trained = new JunkFilter();
  await trained.train(await trained.read(spamAssassinStream().slice(0, 1000)));
  const { all, scores, models } = trained.lessons;
  const known = many(SENDERS, (n) => ({
    ...{
      model: "junk",
      identity: `known ${n}`,
      category: 0,
      origin: "training",
      time: 0,
      weight: 0,
      tokens: new Float64Array(),
    },
    sender: {
      address: `${wordFor(n)}@${wordFor(n >> 1)}-post.com`,
      name: `${wordFor(n)} ${wordFor(n + 1)}`,
      proof: "passed",
    },
  }));
  const withRecord = new JunkFilter(new MemoryLessons([...all, ...known], scores, models));
  const without = new JunkFilter(
    Object.assign(new MemoryLessons(all, scores, models), { senders: undefined }),
  );
  const mail = corpus(1000, 2000);
  // The three steps take turns at each message, so that a busy machine slows them alike.
  const pass = async () => {
    const spent = [0, 0, 0];
    for (const [n, { raw }] of mail.entries()) {
      const start = performance.now();
      const analysis = await analyse(raw, { ignoredWords: [] });
      spent[2] += performance.now() - start;
      for (const which of n % 2 ? [0, 1] : [1, 0]) {
        const before = performance.now();
        [withRecord, without][which].filter.rate(analysis);
        spent[which] += performance.now() - before;
      }
    }
    return (spent[2] + spent[0]) / (spent[2] + spent[1]);
  };
  await pass();
  const ratios = [];
  for (let round = 0; round < rounds; round++) ratios.push(await pass());
  return { senders: SENDERS, timeAgainstNoRecord: rounded(median(ratios)) };
}

console.log(await measureSenders(7));
