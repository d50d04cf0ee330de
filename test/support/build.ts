import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const XPI = fileURLToPath(new URL("../../artifacts/chaff.xpi", import.meta.url));

/** Runs `npm run build`, as a release would: the test runner's NODE_ENV must not reach it. */
export function build(folder = PROJECT, env = {}) {
  const { NODE_ENV: _, ...inherited } = process.env;
  execSync("npm run -s build -- --logLevel warn", {
    cwd: folder,
    env: { ...inherited, ...env },
    stdio: ["ignore", 2, 2],
  });
}
