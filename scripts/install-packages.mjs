// Installs the npm packages when they are missing or older than the lock file.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const stampFile = new URL("node_modules/.chaff-lock", root);
const stamp = createHash("sha256")
  .update(readFileSync(new URL("package-lock.json", root)))
  .digest("hex");

/** An install from a git URL builds in a temporary clone. It has no use for the tests' tools, or their corpus of spam. */
function keepOnlyTheBundler() {
  const file = new URL("package.json", root);
  const { devDependencies, ...rest } = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ ...rest, devDependencies: { vite: devDependencies.vite } }, null, 2));
}

if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== stamp) {
  if (process.env._PACOTE_NO_PREPARE_) keepOnlyTheBundler();
  // npm's output goes to standard error, since `evaluate` and `bench` own standard output.
  // Run by `npm pack` or `npm install`, this inherits their flags.
  const { status } = spawnSync(
    "npm ci --global=false --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund",
    {
      cwd: root,
      shell: true,
      stdio: ["ignore", 2, 2],
    },
  );
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stampFile, stamp);
}
