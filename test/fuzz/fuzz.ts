import { createContext, Script } from "node:vm";
import fc from "fast-check";

const SMALL = 8000;
const GROWTH = 32;
/** Linear work grows by `GROWTH`, and quadratic work by its square. This lies far from both. */
const MOST_GROWTH = GROWTH * 6;
/** Less than this is noise, in microseconds of processor time. */
const MEASURABLE = 1000;
const HANG_MS = 60_000;
const RUN = new Script("parse(text)");
const context = createContext();

/** Processor time, unlike the clock, does not count waiting for a busy machine. */
function cost(parse, text: string): number {
  const before = process.cpuUsage();
  RUN.runInContext(Object.assign(context, { parse, text }), { timeout: HANG_MS });
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

/** A slow run may have met the garbage collector, so only what is slow every time counts. */
function growsLinearly(parse, [start, run, end]: string[]): boolean {
  const sized = (length) => start + run.repeat(Math.ceil(length / run.length)) + end;
  return [1, 2, 3, 4].some(
    () => cost(parse, sized(SMALL * GROWTH)) < MOST_GROWTH * Math.max(MEASURABLE, cost(parse, sized(SMALL))),
  );
}

/** Feeds a parser mixtures of its scraps, and long runs of a few. Returns what crashed, hung or grew too fast. */
export function fuzz(parse, scraps: string[], seed: number, rounds: number) {
  const byte = fc.nat(255).map((code) => String.fromCharCode(code));
  const scrap = fc.oneof({ arbitrary: fc.constantFrom(...scraps), weight: 15 }, byte);
  const text = (minLength, maxLength) =>
    fc.noBias(fc.array(scrap, { minLength, maxLength, size: "max" })).map((all) => all.join(""));
  const findings = [];
  const check = (problem, input, holds) => {
    try {
      if (!holds()) findings.push({ problem, input });
    } catch (error) {
      findings.push({ problem: String(error), input });
    }
  };
  const mixtures = fc.sample(text(0, 80), { seed, numRuns: 10 * rounds });
  for (const input of mixtures) check("", input, () => cost(parse, input) >= 0);
  const runs = [
    ...scraps.map((each) => ["", each, ""]),
    ...fc.sample(fc.tuple(text(0, 3), text(1, 3), text(0, 2)), { seed, numRuns: rounds }),
  ];
  for (const input of runs) check("grows faster than its input", input, () => growsLinearly(parse, input));
  return findings;
}
