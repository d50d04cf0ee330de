// Which findings are worth a sentence. The pages, the bar and the command all say the same ones.

import { LABELS, type Label, towards, type Verdict } from "../decision/verdict";
import type { Finding } from "./assessment";

/** What the counts say, they say for one side. */
const BY_COUNTS = {
  text: { junk: "textJunk", good: "textGood" },
  headers: { junk: "headersJunk", good: "headersGood" },
} as const;
type Counted = keyof typeof BY_COUNTS;

export interface NamedFinding {
  name: Exclude<Finding["kind"], "start" | "text" | "headers"> | (typeof BY_COUNTS)[Counted][Label];
  /** Its share of the log odds: above zero towards junk. */
  pull: number;
  /** It is one of the few reasons that are given for the verdict. An unsure one has some for each side. */
  leads: boolean;
}

/** Less than this, in log odds, moves a rating by under eight points. */
const LEAST_PULL = 0.3;
/** A finding with less than this share of the strongest on its side did not decide anything. */
const LEAST_SHARE = 0.2;
const MOST_LEADING = 3;

/** `findings` are the strongest first. Those about the sender come first here, as a person would begin with them. */
export function namedFindings(verdict: Verdict, findings: readonly Finding[]): NamedFinding[] {
  const room = (side: Label): number =>
    verdict === side ? MOST_LEADING : verdict === "unsure" ? MOST_LEADING - 1 : 0;
  return LABELS.flatMap((side) => {
    const said = findings.flatMap(({ kind, pull }) =>
      kind !== "start" && towards(side, pull) >= LEAST_PULL ? { kind, pull } : [],
    );
    const strongest = said[0]?.pull ?? 0;
    return said
      .map(({ kind, pull }, rank) => ({
        kind,
        pull,
        leads: rank < room(side) && pull / strongest >= LEAST_SHARE,
      }))
      .sort((a, b) => Number(isCounted(a.kind)) - Number(isCounted(b.kind)))
      .map(({ kind, ...rest }) => ({ name: isCounted(kind) ? BY_COUNTS[kind][side] : kind, ...rest }));
  });
}

function isCounted(kind: string): kind is Counted {
  return kind in BY_COUNTS;
}
