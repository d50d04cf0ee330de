import type { NamedToken } from "../../background/api";

export type Clue = NamedToken & { pull: number };

/** What a person understands best comes first. */
const CLARITY: Record<Clue["kind"], number> = {
  sign: 0,
  link: 1,
  attachment: 2,
  subject: 3,
  word: 4,
  opening: 5,
  header: 6,
  html: 7,
  shape: 8,
  tag: 3,
};

/** One word may be a clue in each of these places at once. */
const WORD_KINDS: readonly Clue["kind"][] = ["subject", "word", "opening"];

/**
 * The strongest clues, less those that repeat one before them ("thank" adds nothing to "thank you")
 * and those about ordinary punctuation, which tell a reader nothing.
 */
export function distinctClues(clues: readonly Clue[], count: number): Clue[] {
  const ranked = clues.toSorted(
    (a, b) =>
      Math.abs(b.pull) - Math.abs(a.pull) ||
      CLARITY[a.kind] - CLARITY[b.kind] ||
      b.text.length - a.text.length,
  );
  const chosen: Clue[] = [];
  for (const clue of ranked) {
    if (chosen.length === count) break;
    if (clue.text.split(" ").some((word) => /^[.,:;]$/.test(word))) continue;
    if (!chosen.some((earlier) => repeats(clue, earlier))) chosen.push(clue);
  }
  return chosen;
}

function repeats(clue: Clue, earlier: Clue): boolean {
  if (WORD_KINDS.includes(clue.kind) && WORD_KINDS.includes(earlier.kind)) {
    const words = earlier.text.split(" ");
    return clue.text.split(" ").some((word) => words.includes(word));
  }
  return clue.header ? clue.header === earlier.header : clue.kind === "html" && earlier.kind === "html";
}
