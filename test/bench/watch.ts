// The watcher on a local Dovecot: a flood beside bare fetching and moving, a slow line, and kills.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ImapFlow } from "imapflow";
import { CHAFF, mbox } from "../support/command";
import { Dovecot, PASSWORD } from "../support/dovecot";
import { floodWithKills } from "../support/kills";
import { goodLetter, junkLetter, many } from "../support/letters";
import { Line } from "../support/line";
import { findBogofilter } from "../support/programs";
import { until } from "../support/waiting";
import { Watcher } from "../support/watcher";

const FLOOD = 5000;
const BATCH = 100;
const junk = (count) => many(count, (n) => junkLetter(`Prize ${n}`));
const good = (count) => many(count, (n) => goodLetter(`Meeting ${n}`));
/** Ends in junk, so that its last move is the end of the work. */
const flood = () => many(FLOOD, (n) => (n % 2 ? junkLetter(`Prize ${n}`) : goodLetter(`Meeting ${n}`)));

export async function measureWatcher({ floods, kills }) {
  const folder = fs.mkdtempSync(join(tmpdir(), "chaff-watch-"));
  const server = await Dovecot.start();
  const [junkFile, goodFile] = [junk(200), good(200)].map((letters, n) => {
    fs.writeFileSync(join(folder, `${n}.mbox`), mbox(letters));
    return join(folder, `${n}.mbox`);
  });
  const account = (user, port = server.imapPort) => {
    const database = join(folder, user);
    execFileSync(process.execPath, [CHAFF, "-d", database, "-T", junkFile, goodFile]);
    server.createMailbox(user, "INBOX");
    return { user, database, url: `imap://${user}@127.0.0.1:${port}` };
  };
  try {
    const bareMs = await fetchAndMove(server, "bare", (source) => source.includes("Subject: Prize"));
    const bogofilter = (...args) => ["-C", "-d", folder, ...args];
    const program = findBogofilter();
    execFileSync(program, bogofilter("-s", "-M", "-I", junkFile));
    execFileSync(program, bogofilter("-n", "-M", "-I", goodFile));
    const isJunk = (input) => spawnSync(program, bogofilter(), { input }).status === 0;
    const bogofilterMs = await fetchAndMove(server, "piped", isJunk);
    const runs = await watchFloods(server, account("flooded"), floods);
    const line = await Line.to(server);
    return {
      ...{ bareMs, bogofilterMs, floods: runs },
      timesBare: runs[0].ms / bareMs,
      timesFasterThanBogofilter: bogofilterMs / runs[0].ms,
      slowLineMs: await overSlowLine(server, account("slow", line.port), line),
      ...(kills > 0 && { muteLineMs: await overMuteLine(server, account("mute", line.port), line) }),
      ...(kills > 0 && { kills: await floodWithKills(server, account("killed"), kills) }),
    };
  } finally {
    await server.stop();
    fs.rmSync(folder, { recursive: true });
  }
}

async function fetchAndMove(server, user, isJunk) {
  server.deliver(user, flood());
  const client = new ImapFlow({
    host: "127.0.0.1",
    port: server.imapPort,
    auth: { user, pass: PASSWORD },
    logger: false,
  });
  await client.connect();
  const start = performance.now();
  await client.mailboxOpen("INBOX");
  for (let uid = 1; uid <= FLOOD; uid += BATCH) {
    const fetched = await client.fetchAll(`${uid}:${uid + BATCH - 1}`, { source: true }, { uid: true });
    const uids = fetched.filter(({ source }) => isJunk(source)).map((each) => each.uid);
    await client.messageMove(uids, "Junk", { uid: true });
  }
  const ms = Math.round(performance.now() - start);
  await client.logout();
  return ms;
}

/** The watcher is held still while each flood is delivered. Memory is read from Linux. */
async function watchFloods(server, { user, database, url }, floods) {
  const watcher = await new Watcher(database, url).watching();
  const megabytes = (name) =>
    Math.round(
      Number(
        fs.readFileSync(`/proc/${watcher.child.pid}/status`, "utf8").split(`${name}:`)[1].split("kB")[0],
      ) / 1024,
    );
  const runs = [];
  try {
    for (let run = 1; run <= floods; run++) {
      watcher.child.kill("SIGSTOP");
      server.deliver(user, flood());
      watcher.out = "";
      watcher.child.kill("SIGCONT");
      const start = Date.now();
      await until(() => watcher.acts("moved").length >= FLOOD / 2, "the flood to clear", 600_000);
      const ms = Date.parse(watcher.acts("moved").at(-1).time) - start;
      runs.push({ ms, mb: megabytes("VmRSS"), peakMb: megabytes("VmHWM") });
    }
  } finally {
    await watcher.stop();
  }
  return runs;
}

async function overSlowLine(server, { user, database, url }, line) {
  const watcher = await new Watcher(database, url).watching();
  await until(() => line.commands.some((command) => command.endsWith("IDLE")), "the watcher to wait");
  line.delayMs = 400;
  server.deliver(user, junk(50));
  const start = Date.now();
  await until(() => watcher.acts("moved").length === 50, "the junk to leave");
  line.delayMs = 0;
  await watcher.stop();
  return Date.parse(watcher.acts("moved").at(-1).time) - start;
}

/** The line swallows a move, and says nothing more. */
async function overMuteLine(server, { user, database, url }, line) {
  const watcher = await new Watcher(database, url).watching();
  const held = line.hold(/UID MOVE/);
  server.deliver(user, junk(1));
  await held;
  const start = Date.now();
  await until(() => server.count(user) === 0 && server.count(user, "Junk") === 1, "the move", 180_000);
  await watcher.stop();
  return Date.now() - start;
}
