// Finds the programs that the tests run, and installs them where it may.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function findThunderbird() {
  return find({
    name: "thunderbird",
    variable: "THUNDERBIRD",
    places: [
      "/snap/bin/thunderbird",
      "/opt/thunderbird/thunderbird",
      "/Applications/Thunderbird.app/Contents/MacOS/thunderbird",
      "C:\\Program Files\\Mozilla Thunderbird\\thunderbird.exe",
    ],
    debian: ["thunderbird", "fonts-dejavu-core"],
    elsewhere: { darwin: "brew install --cask thunderbird", win32: "winget install Mozilla.Thunderbird" },
  });
}

export function findDovecot() {
  return find({
    name: "dovecot",
    variable: "DOVECOT",
    places: ["/usr/sbin/dovecot", "/usr/local/sbin/dovecot", "/opt/homebrew/sbin/dovecot"],
    // Debian packages the two protocols apart from the server.
    debianFiles: ["/usr/lib/dovecot/imap", "/usr/lib/dovecot/pop3"],
    debian: ["dovecot-imapd", "dovecot-pop3d"],
    elsewhere: { darwin: "brew install dovecot" },
  });
}

/** Gives Dovecot's delivery agent. */
export function findDovecotWithSieve() {
  return find({
    name: "dovecot-lda",
    variable: "DOVECOT_LDA",
    places: ["/usr/lib/dovecot", "/usr/libexec/dovecot", "/opt/homebrew/libexec/dovecot"].map((folder) =>
      join(folder, "dovecot-lda"),
    ),
    debianFiles: ["/usr/bin/sievec", "/usr/lib/dovecot/lmtp"],
    debian: ["dovecot-sieve", "dovecot-lmtpd"],
    elsewhere: { darwin: "brew install dovecot" },
  });
}

export const findProcmail = () => findPlain("procmail", "PROCMAIL");
export const findBogofilter = () => findPlain("bogofilter", "BOGOFILTER");
export const findGnuTime = () => findPlain("time", "GNU_TIME");
export const findPs = () => findPlain("ps", "PS", "procps");

function findPlain(name, variable, debianPackage = name) {
  return find({ name, variable, places: [], debian: [debianPackage], elsewhere: {} });
}

function find({ name, variable, places, debian, debianFiles = [], elsewhere }) {
  const chosen = process.env[variable];
  if (chosen && !existsSync(chosen))
    throw new Error(`${variable} is set to ${chosen}, which does not exist.`);
  if (chosen) return chosen;

  const onDebian = existsSync("/etc/debian_version");
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  const look = () =>
    onDebian && !debianFiles.every(existsSync) ? undefined : [...onPath, ...places].find(existsSync);
  if (!look() && onDebian && process.getuid?.() === 0) {
    aptGet("update");
    aptGet("install", "--yes", "--no-install-recommends", ...debian);
  }
  const found = look();
  if (found) return found;
  const linux = existsSync("/etc/fedora-release")
    ? `sudo dnf install ${name}`
    : `sudo apt-get install ${debian.join(" ")}`;
  throw new Error(
    `${name} was not found. Set ${variable} to its path, or run: ${elsewhere[process.platform] ?? linux}`,
  );
}

export function aptGet(...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  spawnSync("apt-get", ["-qq", ...args], { env, stdio: ["ignore", 2, 2] });
}
