// npm run bench -- [--json] [--scale] [--rounds N] [--jit on|off] [--command] [--only race|mailbox|arrivals|pages]
// npm run bench -- --watch [--scale]: the watcher. With --scale, over 100,000 messages and 100 kills.

import { parseArgs } from "node:util";
import { build } from "../support/build";
import { measureArrivals } from "./arrivals";
import { raceCommand } from "./command";
import { measureLargeMailbox } from "./large-mailbox";
import { measurePages } from "./pages";
import { measureScale } from "./scale";
import { raceBuiltInFilter } from "./speed";
import { measureWatcher } from "./watch";

const MAILBOX_SIZES = [2000, 20_000];

const { values } = parseArgs({
  options: {
    json: { type: "boolean" },
    command: { type: "boolean" },
    watch: { type: "boolean" },
    scale: { type: "boolean" },
    rounds: { type: "string", default: "3" },
    only: { type: "string" },
    jit: { type: "string" },
  },
});
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("--rounds takes a whole number from 1");
if (![undefined, "on", "off"].includes(values.jit)) throw new Error("--jit takes on or off");
if (![undefined, "race", "mailbox", "arrivals", "pages"].includes(values.only))
  throw new Error("--only takes race, mailbox, arrivals or pages");
const wants = (part) => (values.only ?? part) === part;

build();
const results = {};
if (values.command) {
  results.command = await raceCommand(rounds);
  console.log("command", JSON.stringify(results.command, null, 2));
}
if (values.watch) {
  results.watch = await measureWatcher(values.scale ? { floods: 20, kills: 100 } : { floods: 1, kills: 0 });
  console.log("watch", JSON.stringify(results.watch, null, 2));
}
for (const [name, jit] of [
  ["jitOn", true],
  ["jitOff", false],
]) {
  if (values.command || values.watch) break;
  if (values.jit && jit !== (values.jit === "on")) continue;
  const preferences = { "javascript.options.baselinejit": jit };
  results[name] = wants("race") ? await raceBuiltInFilter(preferences, rounds) : {};
  if (wants("arrivals")) results[name].arrivals = await measureArrivals(preferences);
  if (wants("pages")) results[name].pages = await measurePages(preferences, rounds);
  for (const size of wants("mailbox") ? MAILBOX_SIZES : []) {
    const figures = await measureLargeMailbox(preferences, size, { learnTheRest: values.scale });
    results[name].mailbox = { ...results[name].mailbox, [size]: figures };
  }
  if (values.scale) results[name].scale = await measureScale(preferences);
  console.log(name, JSON.stringify(results[name], null, 2));
}
if (values.json) console.log(JSON.stringify(results));
