import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { readBackup, writeBackup } from "../../../src/formats/chaff-files/backup";
import { many } from "../../support/letters";
import { Line } from "../../support/line";
import { good, junk, newPath, ok, trained } from "../support/chaff";
import { accountOn, startServer } from "./account";

let server;
beforeAll(async () => {
  server = await startServer();
});

function backupOf(database) {
  const dump = newPath();
  ok(["-d", database, "-D", dump]);
  return readBackup(gunzipSync(readFileSync(dump)));
}

test.concurrent("the add-on's rules and buckets file mail, and what a move teaches goes back with them", async () => {
  const account = accountOn(server, { database: newPath() });
  server.createMailbox(account.user, "Clubs.Garden");
  const { data } = await backupOf(trained());
  const folder = { id: "account7://Clubs/Garden", accountId: "account7", path: "/Clubs/Garden" };
  const places = {
    accounts: [{ id: "account7", name: "Home", type: "imap", addresses: ["me@home.test"] }],
    folders: [folder],
  };
  data.buckets = [
    { id: 0, name: "Garden", colour: "#336699", tag: null, folderId: folder.id, elsewhere: {} },
  ];
  data.nextBucketId = 1;
  data.rules = [{ field: "subject", contains: "compost", target: 0 }];
  data.settings.junkActions.markRead = true;
  const backup = await writeBackup(data, places, Date.now());
  ok(["-d", account.database, "-R", newPath(Buffer.from(await backup.arrayBuffer()))]);

  const watcher = await account.watch();
  account.deliver([good("Ferns"), good("Compost"), junk("Offer")]);
  await watcher.until(() => watcher.acts("moved").length === 2, "both moves");
  await account.phone.change("INBOX", ["Ferns"], { add: ["\\Seen"], to: "Clubs.Garden" });
  await watcher.until(() => watcher.acts("learned").length, "the lesson");
  expect([await watcher.stop(), watcher.error]).toEqual([0, ""]);
  expect(watcher.acts("learned")).toMatchObject([{ subject: "Ferns", bucket: "Garden" }]);
  expect(account.subjects("Clubs.Garden")).toEqual(["Compost", "Ferns"]);
  expect(account.messages("Junk")).toMatchObject([{ subject: "Offer", read: false, keywords: [] }]);

  const back = await backupOf(account.database);
  expect(back).toMatchObject({
    places,
    data: { buckets: data.buckets, rules: data.rules, settings: data.settings },
  });
  expect(back.data.lessons.filter(({ origin }) => origin === "user")).toMatchObject([
    { model: "buckets", category: 0 },
  ]);
});

test.concurrent("mail that the server's chaff has seen goes to Junk with the keyword that its recipe heeds", async () => {
  const account = accountOn(server);
  await account.once();
  account.deliver([junk("Let through", { headers: ["X-Spam: NO", "X-Chaff-Verdict: good"] })]);
  const watcher = await account.once();
  expect(account.messages("Junk")).toMatchObject([{ subject: "Let through", keywords: ["chaff-moved"] }]);
  expect([watcher.code, watcher.acts("learned")]).toEqual([0, []]);
});

/** A Dovecot with Gmail's folders and capability. `deliver` gives a message its labels, as copies. */
async function gmailStandIn() {
  const folders = { Spam: "Junk", All: "All", Starred: "Flagged", Important: "Important" };
  const mailboxes = Object.entries(folders).map(
    ([name, use]) => `mailbox Gmail.${name} {\n auto = subscribe\n special_use = \\${use}\n}\n`,
  );
  const more = `imap_capability = +X-GM-EXT-1\nnamespace inbox {\n${mailboxes.join("")}}\n`;
  const gmail = await startServer({ junkFolder: false, more });
  const line = await Line.to(gmail);
  line.rewrite = (command) => String(command).replace(/ X-GM-MSGID|X-GM-MSGID /, "");
  const account = accountOn(gmail, { database: newPath(), port: line.port });
  const deliver = (messages, read) => {
    for (const mailbox of ["INBOX", "Gmail.All", "Gmail.Important"])
      account.deliver(messages, { mailbox, read });
  };
  return { account, deliver, line };
}

test.concurrent("on Gmail a message counts once whatever its labels, and archiving is no answer", async () => {
  const { account, deliver, line } = await gmailStandIn();
  const date = new Date(Date.now() - 3 * 86_400_000);
  deliver(
    many(40, (n) => good(`Meeting ${n}`, { date })),
    true,
  );
  deliver([good("Unseen", { date })], false);
  account.deliver(
    many(40, (n) => junk(`Prize ${n}`, { date })),
    { mailbox: "Gmail.Spam" },
  );
  expect((await account.once()).acts("trained")).toMatchObject([{ taught: 80, ready: true }]);

  deliver([junk("Offer"), good("Notes")], false);
  expect((await account.once()).acts("moved")).toMatchObject([
    { subject: "Offer", folder: "INBOX", to: "Gmail/Spam" },
  ]);
  const sent = line.commands.splice(0);
  await account.phone.copy("INBOX", ["Notes"], "Gmail.Starred");
  await account.phone.delete("INBOX", ["Notes"]);
  await account.phone.move("Gmail.Spam", ["Offer"], "INBOX");
  line.commands.length = 0;
  const watcher = await account.once();
  expect(watcher.acts("learned")).toMatchObject([{ subject: "Offer", label: "good" }]);
  expect([watcher.code, watcher.acts("moved")]).toEqual([0, []]);
  expect(
    [...sent, ...line.commands].filter((command) =>
      /EXPUNGE|(SELECT|EXAMINE).*(Starred|Important)/.test(command),
    ),
  ).toEqual([]);
});
