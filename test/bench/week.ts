// A user's week in the real Thunderbird: npx tsx test/bench/week.ts TRAIN TEST [OWN-ADDRESS]
// Each file lists "ham FILE" or "spam FILE" on a line. The user answers what waits, then corrects what is wrong.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Setting } from "../e2e/setting";
import { fetchMail } from "../support/accounts";
import { build } from "../support/build";
import { Dovecot } from "../support/dovecot";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { until } from "../support/waiting";

const DAYS = 7;
const DATE = /\w{3}, +\d{1,2} \w{3} \d{4} [\d:]{8} (?:[+-]\d{4}|[A-Z]{3})/g;

/** Each message gets a second of its own, by which its history row is known. */
function mailOf(index, start, step) {
  const lines = readFileSync(index, "utf8").trim().split("\n");
  return lines.map((line, place) => {
    const [kind, file] = line.split(" ");
    const time = Math.floor(start / 1000) * 1000 + place * step;
    const date = new Date(time).toUTCString();
    const text = readFileSync(join(dirname(index), file), "latin1");
    const redated = text.replace(
      /^[\s\S]*?\n\r?\n/,
      (head) => `Date: ${date}\n${head.replace(/^Date:.*\n/gim, "").replace(DATE, date)}`,
    );
    return { label: kind === "spam" ? "junk" : "good", time, raw: Buffer.from(redated, "latin1") };
  });
}

const [trainIndex, testIndex, address] = process.argv.slice(2);
if (!testIndex) throw new Error("Name two index files: the mail to train on, and the week's.");
const past = mailOf(trainIndex, Date.now() - 20 * 86_400_000, 3_600_000);
let week;
const labelOf = (row) => week.find(({ time }) => time === row.place.time).label;

build();
const chaff = new Setting();
[chaff.dovecot, chaff.thunderbird] = await Promise.all([Dovecot.start({}), Thunderbird.start()]);
try {
  await chaff.thunderbird.install();
  await chaff.openWelcome();
  const rawOf = (label) => past.filter((each) => each.label === label).map(({ raw }) => raw);
  chaff.dovecot.deliver("week", rawOf("good"), { mailbox: "Archives", read: true });
  chaff.dovecot.deliver("week", rawOf("junk"), { mailbox: "Junk", read: true });
  const account = await chaff.account("week", { address });
  await fetchMail(chaff.thunderbird, account.inbox);
  await chaff.page.job("train", {
    ...training([account.folder("Archives")], [account.junk]),
    recentOnly: true,
  });

  // Mail dated before the account was added would be left alone.
  week = mailOf(testIndex, Date.now(), 1000);
  const days = [];
  for (let day = 0; day < DAYS; day++) days.push(await play(account, day));
  console.table(days);
  const sum = (name) => days.reduce((total, day) => total + day[name], 0);
  const inHundred = (count) => ((100 * count) / week.length).toFixed(1);
  console.log(
    `For every 100 messages: ${inHundred(sum("answers"))} answers, and ${inHundred(sum("missed") + sum("lost"))} corrections.`,
  );
} finally {
  await Promise.all([chaff.thunderbird.stop(), chaff.dovecot.stop()]);
}

async function play(account, day) {
  const [from, to] = [day, day + 1].map((each) => Math.round((each * week.length) / DAYS));
  const rows = async () =>
    (await chaff.history()).filter(({ place }) =>
      week.slice(from, to).some(({ time }) => time === place.time),
    );
  await chaff.deliver(
    account,
    week.slice(from, to).map(({ raw }) => raw),
  );
  await until(async () => (await rows()).length === to - from, `the verdicts of day ${day + 1}`);
  await chaff.idle();
  const counts = {
    came: to - from,
    unsure: (await rows()).filter(({ verdict }) => verdict === "unsure").length,
    answers: 0,
    missed: 0,
    lost: 0,
  };

  for (;;) {
    await fetchMail(chaff.thunderbird, account.junk);
    const all = await rows();
    const { rows: questions } = await chaff.call("queue", {
      kinds: ["unsure", "maybe-not-junk"],
      search: "",
      offset: 0,
      limit: 1000,
    });
    const isAsked = ({ id, identity }, key) => [`history:${id}`, `maybeNotJunk:${identity}`].includes(key);
    const history = await chaff.history();
    const asked = questions
      .map(({ keys }) => ({ keys, row: history.find((row) => isAsked(row, keys[0])) }))
      .find(({ row }) => row);
    const wrong = all.find((row) => (row.taught ?? row.verdict) !== labelOf(row));
    if (asked) {
      counts.answers++;
      await chaff.call("teach", { target: { queued: asked.keys }, label: labelOf(asked.row) });
    } else if (wrong) {
      counts[labelOf(wrong) === "junk" ? "missed" : "lost"]++;
      await chaff.call("teach", { target: { historyIds: [wrong.id] }, label: labelOf(wrong) });
    } else return counts;
  }
}
