// The `chaff` command beside a bare Node and beside bogofilter, turn by turn.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { contentsOf } from "../../src/command/database/contents";
import { OpenFilter } from "../../src/command/database/open-filter";
import { updateDatabase } from "../../src/command/database/update";
import { analyse } from "../../src/engine/analyse";
import { CATEGORY } from "../../src/engine/decision/verdict";
import { NO_TOKENS } from "../../src/engine/lessons/lesson";
import { CHAFF, mbox } from "../support/command";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { goodLetter, many, prose, WORDS } from "../support/letters";
import { pdfOf, withPdf } from "../support/pdfs";
import { findBogofilter, findGnuTime } from "../support/programs";
import { median, rounded } from "./measures";

const FILTERED_MESSAGES = 100;
/** Of the corpus, for a training on years of mail. */
const COPIES = 6;
const KNOWN_SENDERS = 50_000;
/** As under a delivery agent. Some NODE_ variables slow a bare Node down, which would flatter the ratio. */
const ENV = { PATH: process.env.PATH };

export async function raceCommand(rounds) {
  const folder = fs.mkdtempSync(join(tmpdir(), "chaff-bench-"));
  try {
    const [database, wordlist] = [join(folder, "chaffdb"), join(folder, "bogofilter")];
    const mail = corpus(0, Number.POSITIVE_INFINITY);
    const training = raceTraining(folder, mail, { database, wordlist }, rounds);
    const largeTraining = raceTraining(
      folder,
      copiesOf(mail),
      { database: `${database}-large`, wordlist: `${wordlist}-large` },
      1,
    );
    await fillToTheLimit(database, mail.slice(FILTERED_MESSAGES));
    const crowded = join(folder, "crowded");
    await addKnownSenders(database, crowded);
    const filtering = raceFiltering(mail.slice(0, FILTERED_MESSAGES), { database, crowded, wordlist });
    const teaching = raceTeaching(mail.slice(0, FILTERED_MESSAGES), database);
    return { training, largeTraining, filtering, teaching };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Each copy is a message of its own. */
function copiesOf(mail) {
  return many(COPIES, (copy) =>
    mail.map(({ raw, junk }) => ({
      junk,
      raw: Buffer.from(raw.toString("latin1").replace(/^Subject:.*/im, `$& copy${copy}`), "latin1"),
    })),
  ).flat();
}

function raceTraining(folder, mail, { database, wordlist }, rounds) {
  const [junk, good] = [junkOf(mail), goodOf(mail)].map((messages, index) => {
    const path = join(folder, `${index}.mbox`);
    fs.writeFileSync(path, mbox(messages.map((raw) => raw.toString("latin1"))), "latin1");
    return path;
  });
  const register = (flag, path) => timed([findBogofilter(), "-C", "-d", wordlist, flag, "-M", "-I", path]);
  const times = { chaff: [], bogofilter: [] };
  for (let round = 0; round < rounds; round++) {
    for (const path of [database, wordlist]) fs.rmSync(path, { recursive: true, force: true });
    times.chaff.push(timedWithPeak([process.execPath, CHAFF, "-d", database, "-T", junk, good]));
    const [first, second] = [register("-s", junk), register("-n", good)];
    times.bogofilter.push({ wall: first.wall + second.wall, cpu: first.cpu + second.cpu });
  }
  return { messages: mail.length, ...compared(times), peakMb: highestPeak(times.chaff) };
}

/** Other work on the machine distorts wall time far more than CPU time. That is too coarse for a median. */
function compared(times) {
  const figures = (msOf) => {
    const ms = Object.entries(times).map(([name, runs]) => [name, msOf(runs)]);
    const { chaff, ...others } = Object.fromEntries(ms);
    return {
      ms: Object.fromEntries(ms.map(([name, value]) => [name, rounded(value)])),
      chaffOver: Object.fromEntries(
        Object.entries(others).map(([name, value]) => [name, rounded(chaff / value)]),
      ),
    };
  };
  return {
    wall: figures((runs) => median(runs.map(({ wall }) => wall))),
    cpu: figures((runs) => runs.reduce((sum, { cpu }) => sum + cpu, 0) / runs.length),
  };
}

/** Training keeps only the hard messages. This learns them all, and prunes what passes the limit. */
function fillToTheLimit(database, mail) {
  return updateDatabase(database, async ({ data }) => {
    const lessons = new Map();
    for (const { raw, junk } of mail) {
      const { identity, tokens } = await analyse(raw, { ignoredWords: [] });
      const category = CATEGORY[junk ? "junk" : "good"];
      lessons.set(identity, {
        model: "junk",
        identity,
        category,
        weight: 1,
        tokens,
        origin: "user",
        time: Date.now(),
      });
    }
    const contents = contentsOf({ ...data, lessons: [...lessons.values()] });
    return new OpenFilter(contents).withinSizeLimit({ autoPrune: true });
  });
}

/** A copy that has also had good mail from so many people, each with a domain of their own. */
function addKnownSenders(database, copy) {
  fs.copyFileSync(database, copy);
  const lessons = many(KNOWN_SENDERS, (n) => {
    const name = (n * 7919).toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);
    return {
      ...{
        model: "junk",
        identity: n.toString(16).padStart(32, "0"),
        category: CATEGORY.good,
        origin: "training",
      },
      ...{ weight: 0, tokens: NO_TOKENS, time: Date.now() },
      sender: { address: `kim@${name}-works.test`, name: `Kim ${name}`, proof: "passed" },
    };
  });
  return updateDatabase(copy, ({ data }) => contentsOf({ ...data, lessons: [...data.lessons, ...lessons] }));
}

function raceFiltering(mail, { database, crowded, wordlist }) {
  const commands = {
    node: [process.execPath, "-e", "0"],
    chaff: [process.execPath, CHAFF, "-d", database, "-ra"],
    chaffWithKnownSenders: [process.execPath, CHAFF, "-d", crowded, "-ra"],
    bogofilter: [findBogofilter(), "-C", "-d", wordlist, "-p", "-e"],
  };
  const times = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (const { raw } of mail) for (const name in commands) times[name].push(timed(commands[name], raw));
  const invoice = withPdf(goodLetter("Invoice"), pdfOf(many(3, (page) => prose(WORDS.good, page, 300))));
  const peakMb = (input, command = commands.chaff) => timedWithPeak(command, input).peakMb;
  const texts = mail.map(({ raw }) => raw);
  return {
    databaseMb: rounded(fs.statSync(database).size / 2 ** 20),
    ...compared(times),
    wallMsWithPdf: rounded(median(many(10, () => timed(commands.chaff, invoice).wall))),
    peakMb: Math.max(...texts.map((text) => peakMb(text))),
    peakMbWithKnownSenders: Math.max(...texts.map((text) => peakMb(text, commands.chaffWithKnownSenders))),
    peakMbFor200MbMessage: peakMb(Buffer.alloc(200 * 2 ** 20, Buffer.concat(texts))),
  };
}

/** Each message is a new lesson. Deliveries are timed on the file as it was, and with what has been appended. */
function raceTeaching(mail, untouched) {
  const database = `${untouched}-taught`;
  fs.copyFileSync(untouched, database);
  const times = { delivery: [], deliveryAfterLessons: [], lesson: [], listEdit: [] };
  const compactions = [];
  for (const [number, { raw, junk }] of mail.entries()) {
    const run = (name, path, ...args) => {
      const { ino } = fs.statSync(path);
      times[name].push(timedWithPeak([process.execPath, CHAFF, "-d", path, ...args], raw));
      if (fs.statSync(path).ino !== ino) compactions.push(times[name].at(-1));
    };
    run("delivery", untouched, "-ra");
    run("deliveryAfterLessons", database, "-ra");
    run("lesson", database, junk ? "-am" : "-aM");
    run("listEdit", database, "-Me", `friend${number}@office.test`);
  }
  const cpuMs = (runs) => runs.reduce((sum, { cpu }) => sum + cpu, 0) / runs.length;
  const figures = (runs) => ({
    runs: runs.length,
    cpuMs: rounded(cpuMs(runs)),
    overDelivery: rounded(cpuMs(runs) / cpuMs(times.delivery)),
    peakMb: highestPeak(runs),
  });
  // A compaction also counts in the figures of the command that made it.
  return Object.fromEntries(
    Object.entries({ ...times, compactions }).map(([name, runs]) => [name, figures(runs)]),
  );
}

function highestPeak(runs) {
  return Math.max(...runs.map(({ peakMb }) => peakMb));
}

function timedWithPeak(command, input = undefined) {
  const report = join(tmpdir(), `chaff-bench-peak-${process.pid}`);
  const times = timed([findGnuTime(), "-f", "%M", "-o", report, ...command], input);
  const peakMb = rounded(Number(fs.readFileSync(report, "utf8")) / 1024);
  fs.rmSync(report);
  return { ...times, peakMb };
}

function timed([program, ...args], input = undefined) {
  const [started, cpuBefore] = [performance.now(), childrenCpuMs()];
  const { status, stderr } = spawnSync(program, args, { input, env: ENV, maxBuffer: 2 ** 28 });
  const times = { wall: performance.now() - started, cpu: childrenCpuMs() - cpuBefore };
  // A message that chaff could not judge passes with 0, and would be timed as quick.
  if (status !== 0 || (args.includes(CHAFF) && stderr.length > 0))
    throw new Error(`${program} ${args.join(" ")}: ${stderr}`);
  return times;
}

/** Fields 16 and 17 of Linux's /proc/self/stat, in hundredths of a second. */
function childrenCpuMs() {
  const fromThird = fs.readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return 10 * (Number(fromThird[13]) + Number(fromThird[14]));
}
