import * as fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { openLocked } from "../../../src/command/database/lock";
import { draftOf } from "../../../src/command/database/replace-file";
import { GTUBE, letter, many, prose, WORDS } from "../../support/letters";
import { chaff, good, json, junk, newPath, ok } from "../support/chaff";
import { accountOn, startServer, WITH_PASSWORD } from "./account";

let server;
beforeAll(async () => {
  server = await startServer();
});

const verdictOf = ({ database }, text) => json(["-d", database], text);
const subjectsOf = (lines) => lines.map(({ subject }) => subject).sort();

test.concurrent("one command learns from the account, filters new mail, and leaves old mail alone", async () => {
  const account = accountOn(server, { database: newPath() });
  const date = new Date(Date.now() - 3 * 86_400_000);
  account.deliver(
    many(40, (n) => good(`Meeting ${n}`, { date })),
    { read: true },
  );
  account.deliver(
    many(40, (n) => junk(`Prize ${n}`, { date })),
    { mailbox: "Junk" },
  );
  account.deliver([junk("Old junk", { date }), junk("Junk of a moment ago")]);
  const watcher = await account.watch();
  expect(watcher.acts("trained")).toMatchObject([{ taught: 80, ready: true }]);

  const body = `${prose(WORDS.good, 1, 24)} ${prose(WORDS.junk, 1, 60)}`;
  account.deliver([
    good("Notes"),
    junk("Offer"),
    junk("Backdated", { date }),
    letter({ subject: "Mixed", body }),
  ]);
  await watcher.until(
    () => watcher.acts("moved").length === 2 && watcher.acts("tagged").length,
    "three acts",
  );
  expect(await watcher.stop()).toBe(0);
  expect(watcher.error).toBe("");
  expect(subjectsOf(watcher.acts("moved"))).toEqual(["Backdated", "Offer"]);
  const left = account.messages().filter(({ subject }) => !subject.startsWith("Meeting"));
  expect(left.map(({ subject, read, keywords }) => [subject, read, keywords]).sort()).toEqual([
    ["Junk of a moment ago", false, []],
    ["Mixed", false, ["chaff-unsure"]],
    ["Notes", false, []],
    ["Old junk", false, []],
  ]);
  expect(account.messages("Junk").map(({ read }) => read)).toEqual(many(42, () => false));
  expect(verdictOf(account, junk()).verdict).toBe("junk");
});

test.concurrent("--dry-run changes nothing, and --once then does what it said", async () => {
  const account = accountOn(server);
  expect((await account.once()).code).toBe(0);
  account.deliver([junk("Offer"), good("Notes")]);
  const stored = () => account.files().map((path) => fs.readFileSync(path, "latin1"));
  const before = stored();
  const dry = await account.once("--dry-run");
  expect(dry.acts("moved")).toMatchObject([{ subject: "Offer", to: "Junk", dryRun: true }]);
  expect([dry.code, account.subjects(), stored()]).toEqual([0, ["Notes", "Offer"], before]);
  expect((await account.once()).code).toBe(0);
  expect([account.subjects(), account.subjects("Junk")]).toEqual([["Notes"], ["Offer"]]);
});

test.concurrent("a phone's moves teach, and the watcher follows what other commands change", async () => {
  const account = accountOn(server);
  const watcher = await account.watch();
  const [missed, wanted] = [good("Missed"), junk("Wanted")];
  account.deliver([missed, wanted]);
  await watcher.until(() => watcher.acts("moved").length, "the move");
  await account.phone.change("INBOX", ["Missed"], { add: ["\\Seen"], to: "Junk" });
  await account.phone.move("Junk", ["Wanted"], "INBOX");
  await watcher.until(() => verdictOf(account, wanted).reason.kind === "taught", "the rescue's lesson");
  await watcher.until(() => verdictOf(account, missed).verdict === "junk", "the other lesson");

  ok(["-d", account.database, "-y", "-e", "boss@office.test", "-m", "-m"]);
  account.deliver([good("Denied", { from: "boss@office.test" })]);
  await watcher.until(() => watcher.acts("moved").length === 2, "the denied message to move");
  expect(await watcher.stop()).toBe(0);
  expect(
    watcher
      .acts("learned")
      .map(({ subject, label }) => `${subject} ${label}`)
      .sort(),
  ).toEqual(["Missed junk", "Wanted good"]);
  expect([account.subjects(), account.subjects("Junk")]).toEqual([["Wanted"], ["Denied", "Missed"]]);
  expect(ok(["-d", account.database, "-y", "-e", "boss@office.test"])).toBe("YES\n");
});

test.concurrent("rescues that were made while it was off stand, and all of them teach", async () => {
  const account = accountOn(server);
  const subjects = many(30, (n) => `Wanted ${n}`).sort();
  account.deliver([junk("Junked by the server")], { mailbox: "Junk" });
  await account.once();
  account.deliver(subjects.map((subject) => junk(subject)));
  await account.once();
  subjects.unshift("Junked by the server");
  await account.phone.move("Junk", subjects, "INBOX");
  const watcher = await account.once();
  expect(subjectsOf(watcher.acts("learned"))).toEqual(subjects);
  expect([watcher.code, account.subjects(), account.subjects("Junk")]).toEqual([0, subjects, []]);
});

test.concurrent("it filters and learns while another command holds the lock, and a kill loses no lesson", async () => {
  const account = accountOn(server);
  const watcher = await account.watch();
  const lock = await openLocked(draftOf(account.database), "wait");
  const wanted = junk("Wanted");
  account.deliver([wanted]);
  await watcher.until(() => watcher.acts("moved").length, "the move");
  await account.phone.move("Junk", ["Wanted"], "INBOX");
  await watcher.until(() => watcher.acts("learned").length, "the lesson");
  account.deliver([junk("Offer", { body: GTUBE })]);
  await watcher.until(() => watcher.acts("moved").length === 2, "the next move");
  watcher.child.kill("SIGKILL");
  expect(verdictOf(account, wanted).verdict).toBe("junk");
  fs.closeSync(lock);
  await watcher.status;
  await account.once();
  expect(verdictOf(account, wanted)).toMatchObject({ verdict: "good", reason: { kind: "taught" } });
});

test.concurrent("--check tells of the account, and a second watcher is refused", async () => {
  const account = accountOn(server);
  const { status, out } = chaff([
    "-d",
    account.database,
    "--check",
    "--watch",
    account.url,
    ...WITH_PASSWORD,
  ]);
  expect([status, out]).toEqual([
    0,
    expect.stringMatching(/login: user.*junk is Junk.*moves mail; keeps keywords/s),
  ]);
  await account.watch();
  expect(await account.once()).toMatchObject({
    code: 2,
    error: expect.stringContaining("another chaff watches"),
  });
});
