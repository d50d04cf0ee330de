// A real Dovecot, 2.3 or 2.4, that is set up with the recipes of an installed command.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { connect } from "node:net";
import { userInfo } from "node:os";
import { dirname, join } from "node:path";
import { ImapFlow } from "imapflow";
import { expect } from "vitest";
import { PROJECT } from "../../support/build";
import { CHAFF } from "../../support/command";
import { findDovecot, findDovecotWithSieve } from "../../support/programs";
import { freePort, until } from "../../support/waiting";
import { newPath, run, scratch, trained } from "./chaff";

const AS_ROOT = process.getuid() === 0;
/** Dovecot refuses to deliver as root, so the mail then belongs to `nobody`. */
export const OWNER = AS_ROOT ? { uid: 65534, gid: 65534 } : userInfo();

export const RECIPES = join(PROJECT, "recipes");

/** A folder with the command, which any account can run. */
export function newBin() {
  const bin = newPath();
  fs.cpSync(dirname(CHAFF), join(bin, "command"), { recursive: true });
  fs.symlinkSync(join(bin, "command/chaff.cjs"), join(bin, "chaff"));
  return bin;
}

export class MailServer {
  folder = newPath();
  home = join(this.folder, "home");
  config = join(this.folder, "dovecot.conf");
  #process;
  imapPort;

  /** `bin` holds the command, and `recipes` what ships with it. */
  constructor(
    readonly bin,
    readonly recipes,
  ) {}

  /** `settings` come after the recipe's. */
  async start(settings = "") {
    findDovecotWithSieve();
    const version = execFileSync(findDovecot(), ["--version"], { encoding: "utf8" }).slice(0, 3);
    const copy = join(this.folder, "chaff");
    fs.chmodSync(scratch, 0o755);
    fs.cpSync(join(this.recipes, "dovecot"), copy, { recursive: true });
    const edit = (name, from, to) =>
      fs.writeFileSync(join(copy, name), fs.readFileSync(join(copy, name), "utf8").replaceAll(from, to));
    edit(`${version}.conf`, "/etc/dovecot/chaff", copy);
    edit("bin/chaff", "/usr/local/bin", `${this.bin}:${dirname(process.execPath)}`);
    this.imapPort = await freePort();
    fs.writeFileSync(this.config, `${this.#basics(version)}\n!include chaff/${version}.conf\n${settings}\n`);
    fs.mkdirSync(this.home);
    fs.copyFileSync(trained(), join(this.home, ".chaffdb"));
    run("chown", ["-R", `${OWNER.uid}:${OWNER.gid}`, this.home]);
    // Sieve cannot save what it compiles in a folder of root's.
    expect(run("sievec", ["-c", this.config, copy])).toMatchObject({ status: 0, error: "" });

    this.#process = spawn(findDovecot(), ["-F", "-c", this.config], {
      stdio: ["ignore", 2, 2],
      detached: true,
    });
    await until(() => fs.existsSync(join(this.folder, "run/master.pid")), "Dovecot to start");
    return this;
  }

  async stop() {
    process.kill(-this.#process.pid, "SIGKILL");
    await once(this.#process, "exit");
  }

  get log() {
    return fs.readFileSync(join(this.folder, "log"), "utf8");
  }

  /** Runs the command as the owner of the mail. */
  chaff(args, input = "") {
    const env = { HOME: this.home, PATH: process.env.PATH, CONFIG_FILE: this.config };
    return run(join(this.bin, "chaff"), args, input, { uid: OWNER.uid, gid: OWNER.gid, env });
  }

  async lmtp(message) {
    const socket = connect(join(this.folder, "run/lmtp"));
    const data = message.replaceAll("\n", "\r\n");
    socket.write(`LHLO mx.home.test\r\nMAIL FROM:<>\r\nRCPT TO:<me>\r\nDATA\r\n${data}.\r\nQUIT\r\n`);
    expect((await socket.toArray()).join("")).toMatch(/^250 .*Saved/m);
  }

  lda(message) {
    const asOwner = { uid: OWNER.uid, gid: OWNER.gid, cwd: this.home, env: { HOME: this.home, USER: "me" } };
    expect(run(findDovecotWithSieve(), ["-c", this.config], message, asOwner).status).toBe(0);
  }

  /** As a phone would, or with a keyword as the add-on would. */
  move(subject, from, to, keyword?) {
    return this.session(async (client) => {
      await client.mailboxOpen(from);
      if (keyword) await client.messageFlagsAdd({ subject }, [keyword]);
      expect(await client.messageMove({ subject }, to)).toBeTruthy();
    });
  }

  /** As Outlook would. */
  moveByUpload(subject, from, to) {
    return this.session(async (client) => {
      await client.mailboxOpen(from);
      const [uid] = await client.search({ subject }, { uid: true });
      const { source } = await client.fetchOne(uid, { source: true }, { uid: true });
      expect(await client.append(to, source)).toBeTruthy();
      await client.messageDelete(uid, { uid: true });
    });
  }

  async session(work) {
    const auth = { user: "me", pass: "secret" };
    const client = new ImapFlow({
      host: "127.0.0.1",
      port: this.imapPort,
      secure: false,
      auth,
      logger: false,
    });
    await client.connect();
    const result = await work(client);
    await client.logout();
    return result;
  }

  /** The folder that holds the message with this subject, and its text. */
  find(subject) {
    const maildir = join(this.home, "Maildir");
    const found = fs
      .readdirSync(maildir, { recursive: true })
      .filter((path) => /(?:^|\/)(?:new|cur)\//.test(path))
      .map((path) => ({
        folder: /^\.([^/]+)/.exec(path)?.[1] ?? "INBOX",
        text: fs.readFileSync(join(maildir, path), "latin1"),
      }))
      .filter(({ text }) => text.includes(`\nSubject: ${subject}\n`));
    expect(found).toHaveLength(1);
    return found[0];
  }

  #basics(version) {
    const { folder, home } = this;
    const group = execFileSync("id", ["-gn"], { encoding: "utf8" }).trim();
    const unprivileged = `default_login_user = ${OWNER.username}
default_internal_user = ${OWNER.username}
default_internal_group = ${group}`;
    const ofVersion = {
      2.3: `disable_plaintext_auth = no
mail_location = maildir:~/Maildir
passdb {\n driver = static\n args = password=secret\n}
userdb {\n driver = static\n args = uid=${OWNER.uid} gid=${OWNER.gid} home=${home}\n}`,
      2.4: `dovecot_config_version = 2.4.0
dovecot_storage_version = 2.4.0
auth_allow_cleartext = yes
mail_driver = maildir
mail_path = ~/Maildir
passdb static {\n password = secret\n}
userdb static {\n fields {\n uid = ${OWNER.uid}\n gid = ${OWNER.gid}\n home = ${home}\n}\n}`,
    };
    fs.writeFileSync(join(folder, "log"), "");
    fs.chmodSync(join(folder, "log"), 0o666);
    return `${ofVersion[version]}
base_dir = ${folder}/run
state_dir = ${folder}/state
log_path = ${folder}/log
${AS_ROOT ? "" : unprivileged}
protocols = imap lmtp
listen = 127.0.0.1
ssl = no
first_valid_uid = 1
postmaster_address = root@home.test
stats_writer_socket_path =
namespace inbox {\n inbox = yes\n mailbox Trash {\n auto = create\n}\n mailbox Bin {\n auto = create\n special_use = \\Trash\n}\n mailbox Ablage {\n auto = create\n special_use = \\Archive\n}\n}
service imap-login {\n chroot =\n inet_listener imap {\n port = ${this.imapPort}\n}\n}
service anvil {\n chroot =\n}`;
  }
}
