// The public data, which only this script needs. It is too large to be among the project's packages.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const VERSIONS = {
  "name-suggestion-index": "9.0.20261121",
  "simple-icons": "16.41.0",
  "third-party-web": "0.30.0",
  "@zxcvbn-ts/language-de": "4.1.1",
  "@zxcvbn-ts/language-en": "4.1.2",
  "@zxcvbn-ts/language-es-es": "4.1.2",
  "@zxcvbn-ts/language-fr": "4.1.2",
};
const FOLDER = fileURLToPath(new URL("../../node_modules/.cache/organisations", import.meta.url));

export function installPackages(): void {
  const packages = Object.entries(VERSIONS).map(([name, version]) => `${name}@${version}`);
  const flags = ["--prefix", FOLDER, "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync("npm", ["install", ...flags, ...packages], { stdio: "inherit" });
}

export function readJson<Data>(path: string): Data {
  return JSON.parse(readFileSync(`${FOLDER}/node_modules/${path}`, "utf8"));
}
