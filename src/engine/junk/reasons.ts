// Which findings are worth a sentence. The pages, the bar and the command all say the same ones.

import type { Label, Verdict } from "../decision/verdict";
import { LABELS, towards } from "../decision/verdict";
import type { Finding } from "./assessment";

export interface NamedFinding {
  /** What the counts say, they say for one side. */
  name: Exclude<Finding["kind"], "start" | "text" | "headers"> | `${"text" | "headers"}${Capitalize<Label>}`;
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
    const said = findings.filter(({ kind, pull }) => kind !== "start" && towards(side, pull) >= LEAST_PULL);
    const named = said.map(({ kind, pull }, rank) => ({
      name: isCounted(kind) ? `${kind}${side === "junk" ? "Junk" : "Good"}` : kind,
      pull,
      leads: rank < room(side) && pull / (said[0] as Finding).pull >= LEAST_SHARE,
    })) as NamedFinding[];
    return named.sort((a, b) => Number(isCounted(a.name)) - Number(isCounted(b.name)));
  });
}

function isCounted(name: string): boolean {
  return name.startsWith("text") || name.startsWith("headers");
}
