// Imports inside src/background/ point one way: each part may import only from those listed before it.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const LAYERS = [
  "api-types",
  "api",
  "folder-map",
  "runtime",
  "reading",
  "trails",
  "actions",
  "jobs",
  "training",
  "buckets",
  "new-mail",
  "settling",
  "teaching",
  "server-junk",
  "queue",
  "blocking",
  "newsletters",
  "quiet",
  "tracking",
  "controls",
  "message-bar",
  "data",
  "calls",
  "listeners",
  "main",
];

const root = fileURLToPath(new URL("../src/background", import.meta.url));
const layerOf = (path) => relative(root, path).split(sep)[0].replace(/\.ts$/, "");

function faultsIn(file) {
  const layer = layerOf(file);
  if (!LAYERS.includes(layer)) return [`give ${layer} its place in scripts/lint-layers.mjs`];
  return [...readFileSync(file, "utf8").matchAll(/\b(?:from|import)[ (]"(\.[^"]*)"/g)]
    .filter(([, path]) => LAYERS.indexOf(layerOf(join(dirname(file), path))) > LAYERS.indexOf(layer))
    .map(([, path]) => `${path} comes after ${layer} in scripts/lint-layers.mjs`);
}

for (const name of readdirSync(root, { recursive: true }).filter((each) => each.endsWith(".ts"))) {
  for (const fault of faultsIn(join(root, name))) {
    console.error(`src/background/${name}: ${fault}`);
    process.exitCode = 1;
  }
}
