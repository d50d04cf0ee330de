// The host's own promises, on a real server. Its share of the contract is that of a reader, as it sets no read mark.
import { afterAll, beforeAll } from "vitest";
import { addressOf } from "../../../src/command/watch/imap/address";
import { Connection } from "../../../src/command/watch/imap/connection";
import { ImapHost } from "../../../src/command/watch/imap/host";
import { loginTo } from "../../../src/command/watch/imap/login";
import { Server } from "../../../src/command/watch/imap/server";
import { Journal } from "../../../src/command/watch/records/journal";
import { mailReaderContract } from "../../support/mail-host-contract";
import { newPath } from "../support/chaff";
import { accountOn, startServer, WITH_PASSWORD } from "./account";

let dovecot;
let connection;
beforeAll(async () => {
  dovecot = await startServer();
});
afterAll(() => connection?.close());

function fail(error): never {
  throw error;
}

mailReaderContract(async (letters) => {
  const account = accountOn(dovecot, { database: newPath() });
  for (const { raw, read } of letters) {
    account.deliver([raw], { read });
    await dovecot.imap(account.user, "SELECT INBOX");
  }
  const secret = { passwordFile: WITH_PASSWORD[1], passwordCommand: null, tokenCommand: null };
  const options = { url: account.url, ...secret, caFile: null, once: true, dryRun: false };
  connection = new Connection(await loginTo(addressOf(account.url), options), false, fail);
  const journal = new Journal(newPath(), true, fail);
  const mail = new ImapHost(new Server(connection, journal), journal, false, () => undefined);
  await mail.server.listFolders();
  mail.account.folders = mail.server.folders;
  await mail.mirrorOf("imap://INBOX").start();
  return { mail, inbox: "imap://INBOX", junk: "imap://Junk" };
});
