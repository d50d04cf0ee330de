import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { CHAFF } from "../../support/command";
import { PASSWORD } from "../../support/dovecot";
import { Line } from "../../support/line";
import { freePort, until } from "../../support/waiting";
import { chaff, junk, newPath, trained } from "../support/chaff";
import { accountOn, startServer, startWatcher, WITH_PASSWORD } from "./account";

const [certificate, key] = [newPath(), newPath()];
const TRUSTING = ["--ca-file", certificate];
let server;
let tlsPort;

beforeAll(async () => {
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=Test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
  tlsPort = await freePort();
  server = await startServer({
    more: `ssl = yes\nssl_cert = <${certificate}\nssl_key = <${key}
auth_mechanisms = plain xoauth2\nauth_failure_delay = 0
service anvil {\n unix_listener anvil-auth-penalty {\n mode = 0\n}\n}
service imap-login {\n inet_listener imaps {\n port = ${tlsPort}\n ssl = yes\n}\n}\n`,
  });
});

async function refusal(url, args, env?) {
  const watcher = startWatcher(trained(), url, args, env);
  expect([await watcher.status, watcher.error]).toEqual([2, expect.stringMatching(/^chaff: .*\n$/)]);
  return watcher.error + watcher.out;
}

test.concurrent.each(["imaps", "imap"])(
  "%s is encrypted, and no file or line holds the password",
  async (scheme) => {
    const account = accountOn(server);
    const url = `${scheme}://${account.user}@127.0.0.1:${scheme === "imaps" ? tlsPort : server.imapPort}`;
    const watcher = await startWatcher(account.database, url, [...WITH_PASSWORD, ...TRUSTING]).watching();
    account.deliver([junk("Offer")]);
    await watcher.until(() => watcher.acts("moved").length, "the move");
    expect(await watcher.stop()).toBe(0);
    const logins = server.log.split("\n").filter((line) => line.includes(`Login: user=<${account.user}>`));
    expect(logins).toEqual([expect.stringContaining("TLS"), expect.stringContaining("TLS")]);
    const written = [
      watcher.out,
      watcher.error,
      ...account.files().map((path) => fs.readFileSync(path, "latin1")),
    ];
    expect(written.join()).not.toContain(PASSWORD);
  },
);

test.concurrent("a certificate that is unknown, or is another host's, is refused", async () => {
  const lax = { NODE_TLS_REJECT_UNAUTHORIZED: "0", NODE_NO_WARNINGS: "1" };
  expect(await refusal(`imaps://wary@127.0.0.1:${tlsPort}`, WITH_PASSWORD, lax)).toContain("is not trusted");
  expect(await refusal(`imaps://wary@localhost:${tlsPort}`, [...WITH_PASSWORD, ...TRUSTING])).toContain(
    "is not trusted",
  );
  expect(server.log).not.toContain("user=<wary>");
});

test.concurrent("where STARTTLS is required and not offered, no password is sent", async () => {
  const line = await Line.to(await startServer());
  const url = `imap://kim@127.0.0.1:${line.port}`;
  expect(await refusal(url, [...WITH_PASSWORD, ...TRUSTING])).toContain("offers no encryption");
  expect(line.commands.join()).not.toMatch(/LOGIN|AUTHENTICATE/);
});

test.concurrent("a wrong password is tried once, and is not quoted", async () => {
  const line = await Line.to(server);
  const text = await refusal(`imap://kim@127.0.0.1:${line.port}`, ["--password-command", "echo hunter2"]);
  expect(text).toContain("refused the login of kim");
  expect(text).not.toContain("hunter2");
  expect(line.commands.filter((each) => /LOGIN|AUTHENTICATE/.test(each))).toHaveLength(1);
});

test.concurrent("a server that was never there is not waited for", async () => {
  const line = await Line.to(server);
  line.cut();
  expect(await refusal(`imap://kim@127.0.0.1:${line.port}`, WITH_PASSWORD)).toContain(
    "cannot connect to 127.0.0.1",
  );
});

test.concurrent("the token command runs for each login", async () => {
  const [account, runs] = [accountOn(server), newPath("")];
  const watcher = startWatcher(account.database, account.url, [
    "--token-command",
    `echo >> ${runs}; echo ${PASSWORD}`,
  ]);
  const logins = () => server.log.split(`Login: user=<${account.user}>, method=XOAUTH2`).length - 1;
  await watcher.until(() => logins() === 2, "both connections");
  expect(fs.readFileSync(runs, "utf8")).toBe("\n\n");
});

test.concurrent("a password that is typed is not shown", async () => {
  const account = accountOn(server);
  const command = `${process.execPath} ${CHAFF} --check --watch ${account.url}`;
  const terminal = spawn("script", ["-qec", command, "/dev/null"]);
  let shown = "";
  terminal.stdout.on("data", (text) => {
    shown += text;
  });
  await until(() => shown.includes("Password for"), "the prompt");
  terminal.stdin.write(`${PASSWORD}\r`);
  expect(await once(terminal, "close")).toEqual([0, null]);
  expect(shown).toContain("login: user");
  expect(shown).not.toContain(PASSWORD);
});

test.each([
  [["imaps://kim:hunter2@127.0.0.1"], "others can see a password in the address"],
  [["imaps://kim:hunter2/x@127.0.0.1"], "takes an address like"],
  [["imaps://kim@127.0.0.1", "hunter2"], "no other argument"],
  [["imaps://kim@127.0.0.1", "--password=hunter2"], "unknown option --password"],
  [["imaps://kim@127.0.0.1", "--password-file", "hunter2"], "cannot be read"],
  [["imaps://kim@127.0.0.1", "--password-command", "echo hunter2; false"], "ended with code 1"],
  [["imaps://kim@127.0.0.1"], "needs --password-file"],
])("--watch %j is refused without showing the password", (args, cause) => {
  const own = args.map((each) => each.replace("127.0.0.1", `127.0.0.1:${tlsPort}`));
  const { status, out, error } = chaff(["--watch", ...own]);
  expect([status, out, error]).toEqual([2, "", expect.stringContaining(cause)]);
  expect(error).not.toContain("hunter2");
});
