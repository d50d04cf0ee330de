// npm run bench -- [--json] [--scale] [--rounds N] [--jit on|off] [--command]
import { parseArgs } from "node:util";
import { build } from "../support/build";
import { raceCommand } from "./command";
import { measureScale } from "./scale";
import { raceBuiltInFilter } from "./speed";

const { values } = parseArgs({
  options: {
    json: { type: "boolean" },
    command: { type: "boolean" },
    scale: { type: "boolean" },
    rounds: { type: "string", default: "3" },
    jit: { type: "string" },
  },
});
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number from 1");
if (![undefined, "on", "off"].includes(values.jit)) throw new Error("--jit takes on or off");

build();
const results = {};
if (values.command) {
  results.command = await raceCommand(rounds);
  console.log("command", JSON.stringify(results.command, null, 2));
}
for (const [name, jit] of [
  ["jitOn", true],
  ["jitOff", false],
]) {
  if (values.command) break;
  if (values.jit && jit !== (values.jit === "on")) continue;
  const preferences = { "javascript.options.baselinejit": jit };
  results[name] = await raceBuiltInFilter(preferences, rounds);
  if (values.scale) results[name].scale = await measureScale(preferences);
  console.log(name, JSON.stringify(results[name], null, 2));
}
if (values.json) console.log(JSON.stringify(results));
