// Builds a released add-on from the project's history, to test an update from it.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";

import { dirname, join } from "node:path";
import { PROJECT } from "./build";

export const FIRST_RELEASE = "965516b";
export const SECOND_RELEASE = "1daed03";

/** False in a source archive or a shallow clone. */
export function hasRelease(commit) {
  return spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: PROJECT }).status === 0;
}

export function releasedAddOn(commit) {
  const xpi = join(PROJECT, `node_modules/.cache/chaff-${commit}.xpi`);
  if (existsSync(xpi)) return xpi;
  mkdirSync(dirname(xpi), { recursive: true });
  // From here it finds the project's own build tools, which take far longer to install than its other packages.
  const folder = mkdtempSync(join(PROJECT, "artifacts/released-"));
  try {
    const archive = execFileSync("git", ["archive", commit], { cwd: PROJECT, maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd: folder, input: archive });

    const { NODE_ENV: _, ...env } = process.env;
    const options = { cwd: folder, env, stdio: ["ignore", 2, 2] };
    execSync("npm ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund --silent", options);
    execFileSync(join(PROJECT, "node_modules/.bin/vite"), ["build", "--logLevel", "warn"], options);
    copyFileSync(join(folder, "artifacts/chaff.xpi"), xpi);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return xpi;
}
