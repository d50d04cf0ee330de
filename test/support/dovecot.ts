import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { connect } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { findDovecot } from "./programs";
import { freePort, until } from "./waiting";

export const PASSWORD = "secret";
const AS_ROOT = process.getuid?.() === 0;
/** Dovecot refuses to serve mail as root, so the mail then belongs to `nobody`. */
const OWNER = AS_ROOT ? { uid: 65534, gid: 65534 } : userInfo();

/** A real IMAP and POP3 server on loopback. Any user name logs in, each to a mailbox of its own. */
export class Dovecot {
  #folder = fs.mkdtempSync(join(tmpdir(), "chaff-dovecot-"));
  #process;
  #delivered = 0;

  /** `junkFolder: false` leaves out the Junk mailbox. `more` is added to the configuration. */
  static async start({ junkFolder = true, more = "" } = {}) {
    const server = new Dovecot();
    server.imapPort = await freePort();
    server.pop3Port = await freePort();
    fs.chmodSync(server.#folder, 0o755);
    fs.writeFileSync(
      join(server.#folder, "dovecot.conf"),
      configuration(server, server.#folder, junkFolder) + more,
    );
    await server.#listen();
    return server;
  }

  async #listen() {
    const config = join(this.#folder, "dovecot.conf");
    this.#process = spawn(findDovecot(), ["-F", "-c", config], { stdio: ["ignore", 2, 2], detached: true });
    await until(async () => {
      const socket = connect(this.imapPort, "127.0.0.1");
      await once(socket, "data");
      return socket.destroy();
    }, "Dovecot to listen");
  }

  /** `meanwhile` runs while the server is down. */
  async restart(meanwhile) {
    await this.#kill();
    fs.rmSync(join(this.#folder, "run"), { recursive: true });
    await meanwhile?.();
    await this.#listen();
  }

  get log() {
    return fs.readFileSync(join(this.#folder, "log"), "utf8");
  }

  async #kill() {
    process.kill(-this.#process.pid, "SIGKILL");
    await once(this.#process, "exit");
  }

  async stop() {
    await this.#kill();
    fs.rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }

  createMailbox(user, mailbox) {
    const path = this.#mailbox(user, mailbox);
    const folders = [
      join(this.#folder, "mail", user),
      path,
      ...["cur", "new", "tmp"].map((part) => join(path, part)),
    ];
    for (const folder of folders) {
      fs.mkdirSync(folder, { recursive: true });
      fs.chownSync(folder, OWNER.uid, OWNER.gid);
    }
    if (mailbox !== "INBOX") this.#subscribe(user, mailbox);
    return path;
  }

  #subscribe(user, mailbox) {
    const file = join(this.#folder, "mail", user, "subscriptions");
    if (fs.existsSync(file) && fs.readFileSync(file, "utf8").split("\n").includes(mailbox)) return;
    fs.appendFileSync(file, `${mailbox}\n`);
    fs.chownSync(file, OWNER.uid, OWNER.gid);
  }

  deliver(user, messages, { mailbox = "INBOX", read = false } = {}) {
    const path = this.createMailbox(user, mailbox);
    for (const message of messages) {
      const name = `${1_700_000_000 + ++this.#delivered}.test`;
      fs.writeFileSync(join(path, "tmp", name), message);
      fs.chownSync(join(path, "tmp", name), OWNER.uid, OWNER.gid);
      fs.renameSync(
        join(path, "tmp", name),
        read ? join(path, "cur", `${name}:2,S`) : join(path, "new", name),
      );
    }
  }

  /** What the server holds now: each message's text, subject, flags and keywords. */
  messages(user, mailbox = "INBOX") {
    const path = this.#mailbox(user, mailbox);
    if (!fs.existsSync(path)) return [];
    for (;;) {
      try {
        return readMaildir(path);
      } catch (error) {
        // The server renames a file whenever its flags change.
        if (error.code !== "ENOENT") throw error;
      }
    }
  }

  count(user, mailbox = "INBOX") {
    const parts = ["new", "cur"].map((part) => join(this.#mailbox(user, mailbox), part));
    return parts.filter(fs.existsSync).flatMap((part) => fs.readdirSync(part)).length;
  }

  subjects(user, mailbox = "INBOX") {
    return this.messages(user, mailbox)
      .map(({ subject }) => subject)
      .sort();
  }

  /** Acts as another mail program, such as a phone, would. */
  async imap(user, ...commands) {
    const socket = connect(this.imapPort, "127.0.0.1").setEncoding("latin1");
    let answers = "";
    socket.on("data", (text) => {
      answers += text;
    });
    for (const [index, command] of [`LOGIN ${user} ${PASSWORD}`, ...commands].entries()) {
      socket.write(`t${index} ${command}\r\n`);
      const [line, status] = await until(() => new RegExp(`^t${index} (\\w+).*`, "m").exec(answers), command);
      if (status !== "OK") throw new Error(`${command}: ${line}`);
    }
    socket.destroy();
  }

  #mailbox(user, mailbox) {
    return join(this.#folder, "mail", user, mailbox === "INBOX" ? "" : `.${mailbox}`);
  }
}

function readMaildir(path) {
  const keywordFile = join(path, "dovecot-keywords");
  const keywordLines = fs.existsSync(keywordFile) ? fs.readFileSync(keywordFile, "utf8").split("\n") : [];
  const keywords = keywordLines.map((line) => line.split(" ")[1]);
  return ["new", "cur"].flatMap((part) =>
    fs.readdirSync(join(path, part)).map((name) => {
      const file = join(path, part, name);
      const text = fs.readFileSync(file, "latin1");
      const letters = [...(name.split(":2,")[1] ?? "")];
      return {
        file,
        text,
        subject: /^Subject: (.*?)\r?$/m.exec(text)?.[1] ?? "",
        read: letters.includes("S"),
        keywords: letters
          .filter((letter) => letter >= "a")
          .map((letter) => keywords[letter.charCodeAt(0) - 97]),
      };
    }),
  );
}

function configuration({ imapPort, pop3Port }, folder, junkFolder) {
  const group = execFileSync("id", ["-gn"], { encoding: "utf8" }).trim();
  const unprivileged = `default_login_user = ${OWNER.username}
default_internal_user = ${OWNER.username}
default_internal_group = ${group}`;
  const special = (name, use) => `mailbox ${name} {\n auto = subscribe\n special_use = \\${use}\n}`;
  const login = (protocol, port) =>
    `service ${protocol}-login {\n chroot =\n inet_listener ${protocol} {\n port = ${port}\n}\n}`;
  const version = execFileSync(findDovecot(), ["--version"], { encoding: "utf8" });
  if (!version.startsWith("2.3")) throw new Error(`The tests are written for Dovecot 2.3, not ${version}`);
  return `base_dir = ${folder}/run
state_dir = ${folder}/state
log_path = ${folder}/log
${AS_ROOT ? "" : unprivileged}
protocols = imap pop3
listen = 127.0.0.1
ssl = no
disable_plaintext_auth = no
first_valid_uid = 1
mail_fsync = never
mail_max_userip_connections = 100
mail_location = maildir:${folder}/mail/%u
passdb {\n driver = static\n args = password=${PASSWORD}\n}
userdb {\n driver = static\n args = uid=${OWNER.uid} gid=${OWNER.gid} home=${folder}/mail/%u\n}
namespace inbox {
 inbox = yes
 ${junkFolder ? special("Junk", "Junk") : ""}
 ${special("Trash", "Trash")}
 ${special("Sent", "Sent")}
 ${special("Drafts", "Drafts")}
 ${special("Archives", "Archive")}
}
${login("imap", imapPort)}
${login("pop3", pop3Port)}
service anvil {\n chroot =\n}
`;
}
