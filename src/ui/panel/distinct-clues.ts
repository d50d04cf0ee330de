import type { NamedToken } from "../../background/api";

export type Clue = NamedToken & { pull: number };

/** What a person understands best comes first. */
const KINDS: readonly NamedToken["kind"][] = [
  "sign",
  "link",
  "attachment",
  "subject",
  "word",
  "header",
  "html",
];

/** The strongest clues, less those that repeat one before them: "thank" adds nothing to "thank you". */
export function distinctClues(clues: readonly Clue[], count: number): Clue[] {
  const ranked = clues.toSorted(
    (a, b) =>
      Math.abs(b.pull) - Math.abs(a.pull) ||
      KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
      b.text.length - a.text.length,
  );
  const chosen: Clue[] = [];
  for (const clue of ranked) {
    if (chosen.length === count) break;
    if (!chosen.some((earlier) => repeats(clue, earlier))) chosen.push(clue);
  }
  return chosen;
}

function repeats(clue: Clue, earlier: Clue): boolean {
  if (clue.kind !== earlier.kind) return false;
  if (clue.kind === "header" || clue.kind === "html") return clue.header === earlier.header;
  const words = earlier.text.split(" ");
  return clue.text.split(" ").some((word) => words.includes(word));
}
