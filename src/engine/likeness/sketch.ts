// Tells near copies of a message by a short MinHash of its words, from which no word can be read back.
import type { Tokens } from "../model/model";
import { kindOfToken } from "../tokens/token-hash";

const BINS = 48;
/** A bin keeps six bits of its least hash, so two unlike messages agree in one bin of 64 by chance. */
const FIRST_LETTER = 48;
const EMPTY = " ";
/** Fewer words and pairs say too little: two short notes can share most of theirs. */
const FEWEST_TOKENS = 16;
/** The share of words and pairs that near copies have in common. They differ in names, numbers and filler. */
const NEAR = 0.6;
/** Near copies nearly always agree in one whole band, so only those that do are compared. */
const BAND = 3;

/** Undefined for a message with too little text. */
export function sketchOf(tokens: Tokens): string | undefined {
  const least = new Array<number>(BINS).fill(Infinity);
  let count = 0;
  for (const token of tokens) {
    const kind = kindOfToken(token);
    if (kind !== "word" && kind !== "subject") continue;
    const hash = mixed(token);
    least[hash % BINS] = Math.min(least[hash % BINS] as number, Math.floor(hash / BINS));
    count++;
  }
  if (count < FEWEST_TOKENS) return undefined;
  return least
    .map((hash) => (hash === Infinity ? EMPTY : String.fromCharCode(FIRST_LETTER + (hash % 64))))
    .join("");
}

export function areNearCopies(one: string | undefined, other: string | undefined): boolean {
  if (one === undefined || other === undefined) return false;
  let [same, used] = [0, 0];
  for (let bin = 0; bin < BINS; bin++) {
    if (one[bin] === EMPTY && other[bin] === EMPTY) continue;
    used++;
    if (one[bin] === other[bin]) same++;
  }
  return same >= NEAR * used;
}

/** Each joins the first earlier group whose first item it is a near copy of, so that no chain leads far from that. */
export function groupNearCopies<Item extends { sketch?: string }>(items: readonly Item[]): Item[][] {
  const groups: Item[][] = [];
  const byBand = new Map<string, Item[]>();
  for (const item of items) {
    const bands = bandsOf(item.sketch ?? "");
    const group = bands
      .map((band) => byBand.get(band))
      .find((each) => areNearCopies(each?.[0]?.sketch, item.sketch));
    if (group) group.push(item);
    else {
      const own = [item];
      groups.push(own);
      for (const band of bands) byBand.set(band, own);
    }
  }
  return groups;
}

function bandsOf(sketch: string): string[] {
  return Array.from(
    { length: sketch.length / BAND },
    (_, band) => `${band} ${sketch.slice(band * BAND, (band + 1) * BAND)}`,
  );
}

/** A pair's hash is the sum of its words', so tokens are stirred before they are ranked. */
function mixed(token: number): number {
  const stirred = Math.imul((token >>> 0) ^ Math.floor(token / 2 ** 32), 0x9e3779b1);
  return Math.imul(stirred ^ (stirred >>> 15), 0x85ebca6b) >>> 4;
}
