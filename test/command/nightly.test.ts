// -T on a Maildir that Chaff delivers to.
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readContents } from "../../src/command/database/contents";
import { OpenFilter } from "../../src/command/database/open-filter";
import { MaildirReader } from "../../src/command/maildir/maildir-reader";
import { DAY_MS } from "../../src/engine/time";
import { placedMail } from "../../src/pipeline/learning/fates";
import { CHAFF, mbox } from "../support/command";
import { chaff, good, json, junk, newPath, ok, run, trained } from "./support/chaff";

let delivered = 0;

function mailbox(database = trained()) {
  const maildir = newPath();
  for (const folder of ["", ".Junk"]) fs.mkdirSync(join(maildir, folder, "cur"), { recursive: true });
  fs.writeFileSync(join(maildir, ".Junk/dovecot-keywords"), "0 Junk\n1 chaff-moved\n");
  const args = ["-d", database, "-T", join(maildir, ".Junk"), maildir];
  return {
    args,
    maildir,
    database,
    use: (flags, input?) => ok(["-d", database, ...flags], input),
    night: (...flags) => json([...args, ...flags]),
    put(message, { verdict = "", folder = "", flags = "", days = 2 } = {}) {
      const path = join(maildir, folder, "cur", `${++delivered}.test:2,${flags}`);
      fs.mkdirSync(join(path, ".."), { recursive: true });
      fs.writeFileSync(path, (verdict && `X-Chaff-Verdict: ${verdict}\n`) + message);
      const time = new Date(Date.now() - days * DAY_MS);
      fs.utimesSync(path, time, time);
    },
    lessons: () => readContents(database).data.lessons,
  };
}

test("it learns what was kept or junked, and nothing from Chaff's own verdicts or from fresh or unread mail", () => {
  const box = mailbox();
  const cases = {
    read: [good, { verdict: "good", flags: "S" }, "good"],
    answered: [good, { verdict: "unsure", flags: "R" }, "good"],
    archived: [good, { verdict: "good", folder: ".Archives.2026" }, "good"],
    rescued: [good, { verdict: "junk", flags: "S" }, "good"],
    junked: [junk, { verdict: "unsure", folder: ".Junk", flags: "a" }, "junk"],
    missed: [junk, { verdict: "good", folder: ".Junk" }, "junk"],
    filedByAddOn: [junk, { verdict: "unsure", folder: ".Junk", flags: "ab" }],
    unread: [good, { verdict: "good" }],
    fresh: [good, { verdict: "good", flags: "S", days: 0.5 }],
    caught: [junk, { verdict: "junk", folder: ".Junk", flags: "S" }],
    emptied: [junk, { verdict: "junk", folder: ".Trash", flags: "S" }],
    deleted: [good, { verdict: "good", flags: "ST" }],
    opened: [junk, { verdict: "unsure", flags: "S" }],
  };
  for (const [name, [make, state]] of Object.entries(cases))
    box.put(make(name, { from: `${name}@${name}.test` }), state);
  expect(box.night()).toMatchObject({ quiet: true, taught: 6 });
  const labelOf = (name) =>
    ["good", "junk"][
      box.lessons().find(({ sender }) => sender?.address === `${name}@${name}.test`)?.category
    ];
  expect(Object.keys(cases).map((name) => [name, labelOf(name)])).toEqual(
    Object.entries(cases).map(([name, [, , label]]) => [name, label]),
  );

  const once = box.lessons();
  expect(box.night().taught).toBe(0);
  expect(box.lessons()).toEqual(once);
  expect(box.night("3")).toMatchObject({ quiet: false, read: 10 });
});

test("it overrules no answer, and brings back no sender whom an answer took off the allow-list", () => {
  const box = mailbox();
  const [kept, junked, rescued] = [
    good("One", { from: "ann@reed.test" }),
    good("Two", { from: "ann@reed.test" }),
    junk(),
  ];
  box.put(kept, { verdict: "good", flags: "S" });
  box.night("-a");
  expect(box.use(["-e", "ann@reed.test"])).toBe("YES\n");
  box.use(["-am"], junked);
  box.use(["-M"], rescued);
  box.put(junked, { verdict: "good", flags: "S" });
  box.put(rescued, { verdict: "unsure", folder: ".Junk" });
  const answered = box.lessons();
  expect(box.night("-a")).toMatchObject({ taught: 0, overruled: 2 });
  expect([box.lessons(), box.use(["-e", "ann@reed.test"])]).toEqual([answered, "NO\n"]);
});

test("keeping teaches nothing where the user keeps all unsure mail, unless they also answer for some", () => {
  const taughtAfter = (answers) => {
    const box = mailbox();
    for (let n = 0; n < 3; n++) {
      const unwanted = junk();
      if (answers) box.use(["-m"], unwanted);
      box.put(unwanted, { verdict: "unsure", flags: "S", folder: answers ? ".Junk" : "" });
      box.put(good(), { verdict: "unsure", flags: "S" });
    }
    return box.night().taught;
  };
  expect([taughtAfter(false), taughtAfter(true)]).toEqual([0, 3]);
});

test("mail that has lain untouched for months is not read again", () => {
  const box = mailbox();
  box.put(good(), { verdict: "good", flags: "S" });
  const later = newPath(`const now = Date.now; Date.now = () => now() + ${90 * DAY_MS};`);
  const { out } = run(process.execPath, ["--require", later, CHAFF, ...box.args, "--json"]);
  expect([JSON.parse(out).read, box.night().read]).toEqual([0, 1]);
});

test("old mail that has just been moved is looked at", () => {
  const box = mailbox();
  box.put(junk(), { verdict: "good", folder: ".Junk", days: 90 });
  expect(box.night()).toMatchObject({ quiet: true, read: 1, taught: 1 });
});

test("mail that lies against its verdict is a label only on a host that hides moves", async () => {
  const { put, maildir, database } = mailbox();
  put(junk(), { verdict: "good", folder: ".Junk", days: 3 });
  put(good(), { verdict: "junk", flags: "S" });
  const fatesWith = async (hidesMoves) => {
    const paths = { junk: join(maildir, ".Junk"), good: maildir, sent: [], subjectMarker: null };
    const mail = Object.assign(new MaildirReader(paths, () => []), { hidesMoves });
    const placed = await placedMail({ mail, records: new OpenFilter(readContents(database)), clock: Date });
    return placed.map(({ fate }) => fate);
  };
  expect([await fatesWith(true), await fatesWith(undefined)]).toEqual([
    ["junked", "kept"],
    [null, null],
  ]);
});

test("of a large Maildir it reads the newest 2,000", () => {
  const box = mailbox();
  for (let n = 0; n < 2010; n++)
    box.put(good(`Note ${n}`, { from: n < 10 ? "old@reed.test" : "new@reed.test" }), {
      verdict: "good",
      flags: "S",
      days: 20 - n / 200,
    });
  expect(box.night().read).toBe(2000);
  const senders = box.lessons().map(({ sender }) => sender?.address);
  expect(["old@reed.test", "new@reed.test"].filter((each) => senders.includes(each))).toEqual([
    "new@reed.test",
  ]);
});

test("all of a Sent folder is noted, also where copying gave its files one time", () => {
  const box = mailbox();
  box.put(good(), { verdict: "good" });
  for (let n = 0; n < 450; n++)
    box.put(good(`Hello ${n}`, { from: "me@home.test", to: `pal${n}@abroad.test` }), { folder: ".Sent" });
  box.night();
  expect(box.lessons().filter(({ model }) => model === "sent")).toHaveLength(450);
});

test("a Sent folder that does not exist is an error", () => {
  expect(chaff([...mailbox().args, "--sent", newPath()])).toMatchObject({
    status: 2,
    error: expect.stringContaining("does not exist"),
  });
});

test("a database that was lost is trained anew from the marked mail", () => {
  const box = mailbox(newPath());
  for (let n = 0; n < 12; n++) {
    box.put(junk(), { verdict: "junk", folder: ".Junk" });
    box.put(good(), { verdict: "good" });
  }
  expect(box.night()).toMatchObject({ quiet: false, taught: 24 });
});

test("the Sent folder, or one that is named, tells whom the user knows", () => {
  const box = mailbox();
  const sentTo = (to) => good("Hello", { from: "me@home.test", to });
  box.put(good(), { verdict: "good" });
  box.put(sentTo('"Marsh, Lee" <lee@marsh.test>, Ada Stone <ada@stone.test>'), { folder: ".Sent", days: 0 });
  expect(box.night().sent).toBe(1);
  box.night("--sent", newPath(mbox([sentTo("Kim Brook <kim@brook.test>")])));
  const known = (name) =>
    JSON.parse(box.use(["--json"], good("Favour", { from: `${name} <a@elsewhere.test>` }))).warnings[0]
      ?.known;
  expect(["Lee Marsh", "Ada Stone", "Kim Brook", "Joe Field"].map(known)).toEqual([
    "lee@marsh.test",
    "ada@stone.test",
    "kim@brook.test",
    undefined,
  ]);
});
