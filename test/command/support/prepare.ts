import { execSync } from "node:child_process";
import { PROJECT } from "../../support/build";

export function setup() {
  execSync("npm run -s build:command", { cwd: PROJECT, stdio: ["ignore", 2, 2] });
}
