// Whether Chaff does much worse than it did. Junk that nobody corrects is not counted anywhere, so the
// verdicts themselves must show it.

import type { Verdict } from "../decision/verdict";

type Counts = Record<Verdict, number>;

export interface Decline {
  /** `junk`: far less mail is caught. `unsure`: far more is in doubt. */
  verdict: "junk" | "unsure";
  /** That verdict's share of all mail. */
  before: number;
  now: number;
}

/** Long enough that a slow decline is not taken for the way things always were. */
export const DAYS_COMPARED = 26 * 7;
const RECENT_DAYS = 7;
const FAR = 2;
/** A difference of fewer messages may be chance, and is not worth the user's time. */
const LEAST_MESSAGES = 15;

/** `days` ends with today. Only the last `daysSinceTraining` can show a decline, since training is its cure. */
export function declineIn(days: readonly Counts[], daysSinceTraining = Infinity): Decline | null {
  const recent = sumOf(days.slice(days.length - Math.min(RECENT_DAYS, Math.floor(daysSinceTraining))));
  const earlier = sumOf(days.slice(0, -RECENT_DAYS));
  const [recentMail, earlierMail] = [totalOf(recent), totalOf(earlier)];
  if (recentMail === 0 || earlierMail < recentMail) return null;
  for (const verdict of ["unsure", "junk"] as const) {
    const [before, now] = [earlier[verdict] / earlierMail, recent[verdict] / recentMail];
    const [more, less] = verdict === "junk" ? [before, now] : [now, before];
    if (more > FAR * less && (more - less) * recentMail >= LEAST_MESSAGES) return { verdict, before, now };
  }
  return null;
}

function sumOf(days: readonly Counts[]): Counts {
  const sum = (verdict: Verdict): number => days.reduce((total, day) => total + day[verdict], 0);
  return { junk: sum("junk"), unsure: sum("unsure"), good: sum("good") };
}

function totalOf({ junk, unsure, good }: Counts): number {
  return junk + unsure + good;
}
