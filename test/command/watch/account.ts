import * as fs from "node:fs";
import { afterAll } from "vitest";
import { Dovecot, PASSWORD } from "../../support/dovecot";
import { Phone } from "../../support/phone";
import { Watcher } from "../../support/watcher";
import { newPath, trained } from "../support/chaff";

export const WITH_PASSWORD = ["--password-file", newPath(`${PASSWORD}\n`)];

const [servers, watchers] = [[], []];
afterAll(async () => {
  await Promise.all(watchers.map((watcher) => watcher.stop("SIGKILL")));
  await Promise.all(servers.map((server) => server.stop()));
});

export async function startServer(options?) {
  const server = await Dovecot.start(options);
  servers.push(server);
  return server;
}

export function startWatcher(database, url, args = WITH_PASSWORD, env = {}) {
  watchers.push(new Watcher(database, url, args, env));
  return watchers.at(-1);
}

let users = 0;

/** A new user of the server, with a phone and a database. */
export function accountOn(server, { database = trained(), port = server.imapPort } = {}) {
  const user = `user${++users}`;
  server.createMailbox(user, "INBOX");
  const url = `imap://${user}@127.0.0.1:${port}`;
  const start = (...args) => startWatcher(database, url, [...WITH_PASSWORD, ...args]);
  return {
    ...{ user, url, database, start, phone: new Phone({ imapPort: port }, user) },
    watch: (...args) => start(...args).watching(),
    async once(...args) {
      const watcher = start("--once", ...args);
      return Object.assign(watcher, { code: await watcher.status });
    },
    deliver: (messages, options?) => server.deliver(user, messages, options),
    subjects: (mailbox?) => server.subjects(user, mailbox),
    messages: (mailbox?) => server.messages(user, mailbox),
    /** The database, and all that the watcher keeps beside it. */
    files: () => {
      const [folder, name] = database.split(/\/(?=[^/]*$)/);
      const names = fs.readdirSync(folder).filter((each) => each === name || each.startsWith(`${name}.`));
      return names.map((each) => `${folder}/${each}`);
    },
  };
}
