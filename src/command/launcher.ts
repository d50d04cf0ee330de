#!/usr/bin/env node
// Starts the bundle from the bytecode that the build made of it: compiling would take a third of a delivery.
import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

// Node itself would exit with 1, which is the code for junk.
process.on("uncaughtException", (error) => {
  console.error(`chaff: ${error}`);
  process.exit(2);
});

const filename = join(__dirname, "main.cjs");
// Bytecode fits only the Node that made it. Any other compiles the bundle as usual.
const bytecode = join(__dirname, `main-${process.version}-${process.arch}.cache`);
const script = new Script(Module.wrap(readFileSync(filename, "utf8")), {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});

// The parts that are loaded later require the bundle, and must get this copy of it.
const main = Object.assign(new Module(filename), { filename, loaded: true });
require.cache[filename] = main;
script.runInThisContext()(main.exports, require, main, filename, __dirname);
