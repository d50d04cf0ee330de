// The oldest Thunderbird that the manifest claims. Debian's package of it runs unpacked, beside the installed one.
import { execFileSync } from "node:child_process";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { PROJECT } from "./build";
import { aptGet } from "./programs";

const MANIFEST = JSON.parse(readFileSync(join(PROJECT, "manifest.json"), "utf8"));
export const OLDEST_VERSION = Number.parseInt(
  MANIFEST.browser_specific_settings.gecko.strict_min_version,
  10,
);

const FOLDER = join(PROJECT, `node_modules/.cache/thunderbird-${OLDEST_VERSION}`);
const PROGRAM = "usr/lib/thunderbird/thunderbird";

/** Its path. The first call downloads it. */
export function findOldestThunderbird() {
  if (process.env.OLDEST_THUNDERBIRD) return process.env.OLDEST_THUNDERBIRD;
  if (!existsSync(join(FOLDER, PROGRAM))) unpack(debianVersion());
  return join(FOLDER, PROGRAM);
}

function debianVersion() {
  const offered = () =>
    new RegExp(String.raw`\| *((?:\d+:)?${OLDEST_VERSION}\.\S+) *\|.*Packages`).exec(
      execFileSync("apt-cache", ["madison", "thunderbird"], { encoding: "utf8" }),
    )?.[1];
  const onDebian = existsSync("/etc/debian_version");
  if (onDebian && !offered() && process.getuid?.() === 0) aptGet("update");
  const version = onDebian && offered();
  if (version) return version;
  throw new Error(
    `No Debian package of Thunderbird ${OLDEST_VERSION} is on offer. Set OLDEST_THUNDERBIRD to its path.`,
  );
}

/** Into another folder first, so that an interrupted run leaves nothing that looks whole. */
function unpack(version) {
  const partial = `${FOLDER}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const run = (program, ...args) => execFileSync(program, args, { cwd: partial, stdio: ["ignore", 2, 2] });
  run("apt-get", "-qq", "download", `thunderbird=${version}`);
  const [archive] = readdirSync(partial);
  run("dpkg-deb", "--extract", archive, ".");
  rmSync(join(partial, archive));
  keepLinksInside(partial);
  renameSync(partial, FOLDER);
}

/** The package's links to /etc and /usr would otherwise lead to the installed version's files. */
function keepLinksInside(root) {
  for (const name of readdirSync(root, { recursive: true })) {
    const link = join(root, name);
    const target = lstatSync(link).isSymbolicLink() ? readlinkSync(link) : "";
    if (!target.startsWith("/") || !existsSync(join(root, target))) continue;
    rmSync(link);
    symlinkSync(relative(dirname(link), join(root, target)), link);
  }
}
