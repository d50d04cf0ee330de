import * as fs from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { floodWithKills } from "../../support/kills";
import { GTUBE, letter, many, prose, WORDS } from "../../support/letters";
import { Line } from "../../support/line";
import { Phone } from "../../support/phone";
import { good, junk } from "../support/chaff";
import { accountOn, startServer } from "./account";

let server;
beforeAll(async () => {
  server = await startServer();
});

const offering = (capabilities) =>
  startServer({ more: `imap_capability = IMAP4rev1 SPECIAL-USE ${capabilities}\n` });
const isDeleted = ({ file }) => /:2,.*T/.test(file);

test.concurrent.each([
  [
    "IDLE UIDPLUS",
    [
      ["Deleted elsewhere", true],
      ["Notes", false],
    ],
  ],
  [
    "",
    [
      ["Deleted elsewhere", true],
      ["Notes", false],
      ["Offer", true],
    ],
  ],
])(
  "without MOVE, and with [%s], nothing that another program marked as deleted is expunged",
  async (offered, left) => {
    const account = accountOn(await offering(offered));
    account.deliver([good("Deleted elsewhere")]);
    await account.phone.change("INBOX", ["Deleted elsewhere"], { add: ["\\Deleted"] });
    const watcher = await account.watch();
    account.deliver([junk("Offer"), good("Notes")]);
    await watcher.until(() => watcher.acts("moved").length, "the move");
    expect(await watcher.stop()).toBe(0);
    await account.once();
    expect(
      account
        .messages()
        .map((each) => [each.subject, isDeleted(each)])
        .sort(),
    ).toEqual(left);
    expect(account.messages("Junk").map((each) => [each.subject, isDeleted(each)])).toEqual([
      ["Offer", false],
    ]);
  },
);

test.concurrent("after a restart of the server with a new UIDVALIDITY, only new mail is filtered", async () => {
  const own = await startServer();
  const account = accountOn(own);
  account.deliver([junk("Old")]);
  const watcher = await account.watch();
  account.deliver([junk("Wanted"), good("Notes")]);
  await watcher.until(() => watcher.acts("moved").length, "the move");
  await account.phone.move("Junk", ["Wanted"], "INBOX");
  await watcher.until(() => watcher.acts("learned").length, "the lesson");
  await own.restart(() => {
    const inbox = own.createMailbox(account.user, "INBOX");
    for (const name of fs.readdirSync(inbox).filter((each) => /^dovecot(\.index|\.list|-uidlist)/.test(each)))
      fs.rmSync(join(inbox, name));
    account.deliver([junk("Offer", { body: GTUBE })]);
  });
  await watcher.until(() => watcher.acts("moved").length === 2, "the new junk to move");
  await watcher.stop();
  await account.once();
  expect([account.subjects(), account.subjects("Junk")]).toEqual([["Notes", "Old", "Wanted"], ["Offer"]]);
});

test.concurrent("a move whose reply is lost is not made again after a rescue", async () => {
  const line = await Line.to(server);
  const account = accountOn(server, { port: line.port });
  const watcher = await account.watch();
  const held = line.hold(/UID MOVE/);
  account.deliver([junk("Wanted")]);
  const release = await held;
  line.delayMs = 20_000;
  release();
  await watcher.until(() => account.subjects("Junk").length, "the move");
  line.cut();
  await new Phone(server, account.user).move("Junk", ["Wanted"], "INBOX");
  line.delayMs = 0;
  await line.mend();
  await watcher.watching(2);
  await watcher.stop();
  await account.once();
  expect([account.subjects(), account.subjects("Junk")]).toEqual([["Wanted"], []]);
});

test.concurrent("a message that the server cannot read holds up no other", async () => {
  const account = accountOn(server);
  await account.once();
  account.deliver(["Before", "Broken", "After"].map((subject) => junk(subject)));
  await server.imap(account.user, "SELECT INBOX", "FETCH 1:* (RFC822.SIZE)");
  const { file } = account.messages().find(({ subject }) => subject === "Broken");
  fs.chmodSync(file, 0);
  const watcher = await account.once();
  fs.chmodSync(file, 0o644);
  expect(watcher.error).toContain("the server cannot read it");
  expect([account.subjects(), account.subjects("Junk")]).toEqual([["Broken"], ["After", "Before"]]);
  await account.once();
  expect(account.subjects()).toEqual([]);
});

test.concurrent("with a full quota junk stays where it is, and moves once there is room", async () => {
  const more =
    "imap_capability = IMAP4rev1 SPECIAL-USE UIDPLUS\nmail_plugins = quota\nplugin {\n quota = count\n quota_vsizes = yes\n quota_rule = *:messages=3\n}\n";
  const account = accountOn(await startServer({ more }));
  await account.once();
  account.deliver([junk("Offer"), good("One"), good("Two")]);
  expect(await account.once()).toMatchObject({
    code: 2,
    error: expect.stringContaining("Is the account full?"),
  });
  expect([account.subjects(), account.subjects("Junk")]).toEqual([["Offer", "One", "Two"], []]);
  await account.phone.delete("INBOX", ["One", "Two"]);
  expect((await account.once()).code).toBe(0);
  expect([account.subjects(), account.subjects("Junk")]).toEqual([[], ["Offer"]]);
});

test.concurrent("where keywords are refused, unsure mail stays as it is and junk moves", async () => {
  const acl = join(fs.mkdtempSync("/tmp/chaff-acl-"), "acl");
  fs.chmodSync(join(acl, ".."), 0o755);
  fs.writeFileSync(acl, "INBOX owner lrstipek\n");
  const account = accountOn(
    await startServer({ more: `mail_plugins = acl\nplugin {\n acl = vfile:${acl}\n}\n` }),
  );
  await account.once();
  const body = `${prose(WORDS.good, 1, 24)} ${prose(WORDS.junk, 1, 60)}`;
  account.deliver([letter({ subject: "Mixed", body }), junk("Offer")]);
  const watcher = await account.once();
  fs.rmSync(join(acl, ".."), { recursive: true });
  expect(watcher).toMatchObject({ code: 0, error: expect.stringContaining("keeps no keywords") });
  expect(account.messages()).toMatchObject([{ subject: "Mixed", keywords: [] }]);
  expect(account.subjects("Junk")).toEqual(["Offer"]);
});

test.concurrent("a journal with a torn end opens, and one that is damaged is named", async () => {
  const account = accountOn(server);
  await account.once();
  const journal = account.files().find((path) => /watch-\w+$/.test(path));
  expect(fs.statSync(journal).mode & 0o777).toBe(0o600);
  fs.appendFileSync(journal, Buffer.from([200, 0, 0, 0, ...many(20, (n) => n)]));
  account.deliver([junk("Offer")]);
  expect([(await account.once()).code, account.subjects("Junk")]).toEqual([0, ["Offer"]]);
  fs.writeFileSync(journal, fs.readFileSync(journal).fill(7, 40, 50));
  expect(await account.once()).toMatchObject({
    code: 2,
    error: expect.stringContaining(`${journal} is damaged`),
  });
});

test.concurrent("kills during floods lose and double nothing, and undo no rescue", async () => {
  const account = accountOn(server);
  const { rescued, ...faults } = await floodWithKills(server, account, 4);
  expect(rescued).toBeGreaterThan(0);
  expect(faults).toEqual({ lost: 0, doubled: 0, undone: 0, unfiltered: 0, goodJunked: 0 });
});

test.concurrent.each(["MOVE UIDPLUS", "UIDPLUS", ""])(
  "with [%s], mail whose neighbour another program takes first is neither lost nor forgotten",
  async (offered) => {
    const own = await offering(offered);
    const line = await Line.to(own);
    const account = accountOn(own, { port: line.port });
    await account.once();
    account.deliver(["One", "Taken", "Two"].map((subject) => junk(subject)));
    const held = line.hold(/UID (MOVE|COPY)/);
    const run = account.once();
    const release = await held;
    await new Phone(own, account.user).delete("INBOX", ["Taken"]);
    release();
    if ((await run).code !== 0) await account.once();
    expect([account.messages().filter((each) => !isDeleted(each)), account.subjects("Junk")]).toEqual([
      [],
      ["One", "Two"],
    ]);
  },
);
