// Direction overrides make a program show text in another order than it is written.
export const RIGHT_TO_LEFT_OVERRIDE = "\u202e";
export const LEFT_TO_RIGHT_OVERRIDE = "\u202d";
export const END_OF_OVERRIDE = "\u202c";
export const OVERRIDE = /[\u202d\u202e]/;

const CONTROL = /([\u202a-\u202e\u2066-\u2069\n])/;
const CLOSING = "\u202c\u2069";
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const CHARACTER = /\P{M}\p{M}{0,30}|\p{M}/gu;
/** Unicode's own limit is 125. Each level reverses all that is within it once more. */
const MAX_DEPTH = 125;

interface Level {
  opener: string;
  /** Characters, and the finished levels within. */
  units: string[];
}

/** The text in the order in which a reader meets its letters. */
export function inReadingOrder(text: string): string {
  if (!OVERRIDE.test(text)) return text;
  const outer: Level[] = [];
  let level: Level = { opener: "", units: [] };
  const close = (): void => {
    const parent = outer.pop();
    if (!parent) return;
    parent.units.push(asRead(level));
    level = parent;
  };
  for (const [index, piece] of text.split(CONTROL).entries()) {
    if (index % 2 === 0) {
      for (const unit of OVERRIDE.test(level.opener) ? (piece.match(CHARACTER) ?? []) : [piece])
        level.units.push(unit);
    } else if (piece === "\n") {
      while (outer.length > 0) close();
      level.units.push(piece);
    } else if (CLOSING.includes(piece)) close();
    else if (outer.length < MAX_DEPTH) {
      outer.push(level);
      level = { opener: piece, units: [] };
    }
  }
  while (outer.length > 0) close();
  return level.units.join("");
}

/** An override in the script's own direction changes nothing. */
function asRead({ opener, units }: Level): string {
  const text = units.join("");
  const against = RIGHT_TO_LEFT.test(text) ? LEFT_TO_RIGHT_OVERRIDE : RIGHT_TO_LEFT_OVERRIDE;
  return opener === against ? units.reverse().join("") : text;
}
