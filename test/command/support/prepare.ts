import { execSync } from "node:child_process";
import { PROJECT } from "../../support/build";

export function setup() {
  if (process.env.SKIP_BUILD) return;
  execSync("npm run -s build:command", { cwd: PROJECT, stdio: ["ignore", 2, 2] });
}
