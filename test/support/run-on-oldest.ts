// Usage: npm run test:oldest -- [VITEST ARGUMENTS]
import { execFileSync, spawnSync } from "node:child_process";
import { findOldestThunderbird, OLDEST_VERSION } from "./oldest-thunderbird";
import { findThunderbird } from "./programs";

// The installed package brings the libraries that both versions need.
findThunderbird();
const program = findOldestThunderbird();
const version = execFileSync(program, ["--version"], { encoding: "utf8" }).trim();
if (!version.includes(` ${OLDEST_VERSION}.`))
  throw new Error(`${program} is ${version}, not ${OLDEST_VERSION}.`);
console.log(version);
const { status } = spawnSync("npx", ["vitest", "run", "--project", "e2e", ...process.argv.slice(2)], {
  env: { ...process.env, THUNDERBIRD: program },
  stdio: "inherit",
});
process.exit(status ?? 1);
