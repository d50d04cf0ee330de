// Builds a released add-on from the project's history, to test an update from it.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build, PROJECT } from "./build";

export const FIRST_RELEASE = "965516b";
export const SECOND_RELEASE = "1daed03";

/** False in a source archive or a shallow clone. */
export function hasRelease(commit) {
  return spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: PROJECT }).status === 0;
}

export function releasedAddOn(commit) {
  const xpi = join(PROJECT, `node_modules/.cache/chaff-${commit}.xpi`);
  if (existsSync(xpi)) return xpi;
  const folder = mkdtempSync(join(tmpdir(), "chaff-released-"));
  try {
    const archive = execFileSync("git", ["archive", commit], { cwd: PROJECT, maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd: folder, input: archive });

    build(folder);
    mkdirSync(dirname(xpi), { recursive: true });
    copyFileSync(join(folder, "artifacts/chaff.xpi"), xpi);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return xpi;
}
