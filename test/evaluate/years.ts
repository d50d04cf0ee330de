// Years of mail for a user who never corrects, made from one stream by letting its words drift.
import { JunkFilter, type ReadEntry } from "./junk";
import { type LifeEntry, lifeFigures, live } from "./life";
import type { StreamEntry } from "./streams";

const FIRST_RUN = 600;
const DAYS_A_YEAR = 365;

/** A third of all tokens is new in each round of the stream, and so is every sender of junk. */
function drifted({ label, analysis }: ReadEntry, round: number): ReadEntry {
  if (!analysis || round === 0) return { label, analysis };
  const { identity, tokens, facts } = analysis;
  const from = label === "spam" ? facts.from.map((address) => `r${round}.${address}`) : facts.from;
  const moved = tokens.map((token) => token + Math.floor((round + (token % 3)) / 3));
  return {
    label,
    analysis: { ...analysis, identity: `${identity} ${round}`, tokens: moved, facts: { ...facts, from } },
  };
}

/** The server catches three in five junk messages. Half of the good mail is kept, and one junk message in twenty. */
function fateOf({ label }: ReadEntry, place: number): LifeEntry["fate"] {
  if (label === "spam" && place % 5 < 3) return "server";
  if (place % (label === "spam" ? 20 : 2) === (label === "spam" ? 19 : 0)) return "keeps";
  return place % 7 < 4 ? "deletes" : "ignores";
}

/** A row for each half year. */
export async function liveYears(
  user: JunkFilter,
  stream: readonly ReadEntry[],
  years: number,
  perDay: number,
) {
  await user.train(stream.slice(0, FIRST_RUN));
  const length = Math.round(DAYS_A_YEAR / 2) * perDay;
  const rows = [];
  for (let half = 0; half < 2 * years; half++) {
    const life = Array.from({ length }, (_, index) => {
      const place = FIRST_RUN + half * length + index;
      const entry = drifted(stream[place % stream.length], Math.floor(place / stream.length));
      return { ...entry, fate: fateOf(entry, place) };
    });
    const figures = lifeFigures(life, await live(user, life, perDay));
    rows.push({ years: (half + 1) / 2, megabytes: user.filter.bytes(0) / 2 ** 20, ...figures });
  }
  return rows;
}

export async function evaluateYears(stream: readonly StreamEntry[]): Promise<void> {
  const user = new JunkFilter();
  const rows = await liveYears(user, await user.read(stream), 3, 100);
  console.table(
    rows.map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Number(value.toFixed(1))])),
    ),
  );
}
