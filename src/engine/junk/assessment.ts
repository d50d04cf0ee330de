// A rating is a short sum of witnesses: the counts, the record of senders and the signs of deceit.

import { type Thresholds, verdictFor } from "../decision/verdict";
import { byRecord } from "../senders/by-record";
import type { DeceitSign } from "../senders/deceit";
import type { Warning } from "../senders/warnings";
import type { Analysis } from "../tokens/analysis";
import type { Knowledge } from "./knowledge";
import { calibrationFor, logOddsAt, ratingOf } from "./rating";
import { rawScore, type Scorable } from "./raw-score";
import { STARTING_WORTHS } from "./sign-worths";

/** The log odds that the record adds. Trust takes a text rated 98 to good. */
const TRUST = -5;
const RECORD_WORTHS = {
  reply: TRUST,
  ownBounce: TRUST,
  writtenTo: TRUST,
  known: TRUST,
  metOnce: TRUST / 2,
  knownDomain: -1.5,
  junkDomain: 1.5,
  sentJunk: 2,
  junked: 4,
  fallen: 0,
  impostor: 1.5,
} as const;

/** What one witness says. `pull` is its share of the log odds: above zero towards junk. */
export interface Finding {
  /** `start` is what a message gets of which nothing is known. `text` and `headers` are what the counts say. */
  kind: "start" | "text" | "headers" | keyof typeof RECORD_WORTHS | DeceitSign;
  pull: number;
}

export interface Assessment {
  /** The sum of the findings, in log odds of junk, and the same as a whole percentage. */
  score: number;
  rating: number;
  /** The strongest first. */
  findings: Finding[];
  warnings: Warning[];
}

const BEYOND_DOUBT = 99;
const NO_OWN_ADDRESSES: ReadonlySet<string> = new Set();

export function assess(
  knowledge: Knowledge,
  analysis: Analysis,
  thresholds: Thresholds,
  ownAddresses = NO_OWN_ADDRESSES,
): Assessment {
  const raw = rawScore(knowledge, analysis);
  const calibration = calibrationFor(knowledge, raw);
  const { kind, warnings } = byRecord(knowledge.senders, analysis.facts, ownAddresses);
  const record = kind && { kind, pull: RECORD_WORTHS[kind] as number };
  const text: Finding = { kind: "text", pull: calibration.slope * (raw.score - raw.byHeaders) };
  const findings: Finding[] = [
    { kind: "start", pull: calibration.offset },
    text,
    { kind: "headers", pull: calibration.slope * raw.byHeaders },
  ];
  // What is odd about a sender whom the user knows is only their way.
  if (!record || record.pull >= 0) {
    const { worths = STARTING_WORTHS } = calibration;
    for (const sign of analysis.facts.signs) findings.push({ kind: sign, pull: worths[sign] });
  }
  if (warnings.length > 0) findings.push({ kind: "impostor", pull: RECORD_WORTHS.impostor });
  if (record) findings.push(record);

  const sum = (): number => findings.reduce((total, { pull }) => total + pull, 0);
  // An honest invoice reads much like junk, so attached text makes junk only of what is beyond doubt.
  const excess = sum() - logOddsAt(thresholds.junkThreshold - 0.25);
  if (analysis.attached && excess > 0 && ratingOf(sum()) < BEYOND_DOUBT) {
    const without = rawScore(knowledge, withoutTokens(analysis, analysis.attached));
    if (calibration.slope * (raw.score - without.score) > excess) text.pull -= excess;
  }
  // The user has answered for this sender, and is not asked again.
  if (
    (kind === "junked" || kind === "fallen") &&
    record &&
    verdictFor(ratingOf(sum()), thresholds) === "unsure"
  )
    record.pull += logOddsAt(thresholds.junkThreshold + 0.25) - sum();
  const score = sum();
  const strongest = findings
    .filter(({ pull }) => pull !== 0)
    .sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull));
  return { score, rating: ratingOf(score), findings: strongest, warnings };
}

function withoutTokens({ tokens, qsfKeys }: Scorable, { start, end }: Analysis["route"]): Scorable {
  const isKept = (_: number, index: number): boolean => index < start || index >= end;
  return { tokens: tokens.filter(isKept), qsfKeys: qsfKeys?.filter(isKept) };
}

/** Whether the record speaks for the sender. */
export function isTrusted({ findings }: Pick<Assessment, "findings">): boolean {
  return findings.some(({ kind, pull }) => kind in RECORD_WORTHS && pull <= TRUST);
}
