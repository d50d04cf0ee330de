// A rating is a short sum of witnesses: the counts, the record of senders, and the signs of deceit and of honesty.

import { type Thresholds, type Verdict, verdictFor } from "../decision/verdict";
import { warningsOfPose } from "../organisations/warning";
import { byRecord, type RecordKind } from "../senders/by-record";
import type { Warning } from "../senders/warnings";
import type { Analysis } from "../tokens/analysis";
import { JUNK_DEFAULTS } from "./defaults";
import type { Knowledge } from "./knowledge";
import { logOddsAt, ratingOf, startOf } from "./log-odds";
import { calibrationFor } from "./rating";
import { rawScore, type Scorable } from "./raw-score";
import {
  isPlain,
  isWeak,
  type Sign,
  STARTING_WORTHS,
  shareOf,
  signsOf,
  WITNESSES,
  type Worths,
} from "./signs";

/** The log odds that the record adds. It holds the user's own word, so no fit moves them. Trust takes a text rated 98 to good. */
const TRUST = -5;
const RECORD_WORTHS: Record<RecordKind | "impostor", number> = {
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
};

/** What one witness says. `pull` is its share of the log odds: above zero towards junk. */
export interface Finding {
  /** `start` is what a message gets before any witness has spoken. `text` and `headers` are what the counts say. */
  kind: "start" | "text" | "headers" | keyof typeof RECORD_WORTHS | Exclude<Sign, "mailing">;
  pull: number;
}

export interface Assessment {
  /** The sum of the findings, in log odds of junk. */
  score: number;
  /** The same as a whole percentage. It stays under the junk threshold until moving mail is safe. */
  rating: number;
  verdict: Verdict;
  /** The strongest first. */
  findings: Finding[];
  warnings: Warning[];
}

const BEYOND_DOUBT = 99;
/** Odds of two to one. */
const SUSPECT = Math.LN2;
const NO_OWN_ADDRESSES: ReadonlySet<string> = new Set();
/** It takes a warning, a plain sign of deceit or two lesser ones to reach unsure from here. */
const WITHOUT_COUNTS = { slope: 0, offset: -1.9, worths: STARTING_WORTHS, mayMove: false };

export interface Judge {
  knowledge: Knowledge;
  ready: boolean;
  settings: Thresholds;
  ownAddresses?: ReadonlySet<string>;
}

/** While the counts can say nothing, the other witnesses can still make a message unsure. */
export function assessed(
  analysis: Analysis,
  { knowledge, ready, settings, ownAddresses }: Judge,
): Assessment {
  return ready
    ? assess(knowledge, analysis, settings, ownAddresses)
    : assess({ ...knowledge, calibration: WITHOUT_COUNTS }, analysis, JUNK_DEFAULTS, ownAddresses);
}

export function assess(
  knowledge: Knowledge,
  analysis: Analysis,
  thresholds: Thresholds,
  ownAddresses = NO_OWN_ADDRESSES,
): Assessment {
  const raw = rawScore(knowledge, analysis);
  const { slope, offset, worths, mayMove, lacksMailings } = calibrationFor(knowledge, raw);
  const { kind, warnings: ofCorrespondent } = byRecord(knowledge.senders, analysis.facts, ownAddresses);
  const record = kind && { kind, pull: RECORD_WORTHS[kind] };
  const signs = signsOf(analysis.facts);
  const isDeceitful = signs.some(isPlain);
  const start: Finding = { kind: "start", pull: startOf(offset, raw.knownShare) };
  const text: Finding = { kind: "text", pull: slope * (raw.score - raw.byHeaders) };
  const findings: Finding[] = [
    start,
    text,
    { kind: "headers", pull: slope * raw.byHeaders },
    ...bySigns(signs, worths, record?.pull),
  ];
  if (ofCorrespondent.length > 0) findings.push({ kind: "impostor", pull: RECORD_WORTHS.impostor });
  if (record) findings.push(record);

  const sum = (): number => findings.reduce((total, { pull }) => total + pull, 0);
  const raise = (finding: Finding, rating: number): void => {
    finding.pull += Math.max(0, logOddsAt(rating + 0.25) - sum());
  };
  const nearlyJunk = logOddsAt(thresholds.junkThreshold - 0.25);
  // An honest invoice reads much like junk, so attached text makes junk only of what is beyond doubt.
  const excess = sum() - nearlyJunk;
  if (analysis.attached && excess > 0 && ratingOf(sum()) < BEYOND_DOUBT) {
    const without = rawScore(knowledge, withoutTokens(analysis, analysis.attached));
    if (slope * (raw.score - without.score) > excess) text.pull -= excess;
  }
  // Honest mail has weak signs too, so they tip only what is suspect without them.
  const weak = !isDeceitful && findings.find((finding) => isWeak(finding.kind));
  const suspicion = sum() - start.pull - (weak ? weak.pull : 0);
  if (weak && suspicion < SUSPECT) weak.pull -= Math.min(weak.pull, Math.max(0, sum() - nearlyJunk));
  // A copy of a firm's mail reads just like the real thing.
  const posing = findings.find((finding) => finding.kind === "knownNameElsewhere");
  if (posing) raise(posing, thresholds.unsureThreshold);
  // The user has answered for this sender, and is not asked again.
  const wasJunked = record && (kind === "junked" || kind === "fallen");
  if (wasJunked && verdictFor(ratingOf(sum()), thresholds) === "unsure")
    raise(record, thresholds.junkThreshold);

  const score = sum();
  const isUntried = lacksMailings && signs.includes("mailing") && !isDeceitful && !wasJunked;
  const rating = Math.min(ratingOf(score), mayMove && !isUntried ? 100 : thresholds.junkThreshold - 1);
  return {
    score,
    rating,
    verdict: verdictFor(rating, thresholds),
    findings: findings.filter(({ pull }) => pull !== 0).sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull)),
    warnings: posing && ofCorrespondent.length === 0 ? warningsOfPose(analysis.facts) : ofCorrespondent,
  };
}

/** No sign speaks against the record: what is odd about a sender whom the user knows is only their way. */
function bySigns(signs: readonly Sign[], worths: Worths, byRecord: number | undefined): Finding[] {
  return WITNESSES.flatMap((witness) => {
    const share = shareOf(witness, signs);
    const isOverruled = byRecord !== undefined && byRecord < 0 !== STARTING_WORTHS[witness] < 0;
    const kind = witness === "weakSigns" ? signs.findLast(isWeak) : witness;
    return kind && share > 0 && !isOverruled ? { kind, pull: share * worths[witness] } : [];
  });
}

function withoutTokens({ tokens, qsfKeys }: Scorable, { start, end }: Analysis["route"]): Scorable {
  const isKept = (_: number, index: number): boolean => index < start || index >= end;
  return { tokens: tokens.filter(isKept), qsfKeys: qsfKeys?.filter(isKept) };
}

/** Whether a finding is the word of the record or of a known organisation for the sender. */
export function speaksForSender(kind: string): boolean {
  return kind === "organisation" || kind === "restrictedSuffix" || RECORD_WORTHS[kind as RecordKind] < 0;
}

/** Whether the record fully trusts the sender. */
export function isTrusted({ findings }: Pick<Assessment, "findings">): boolean {
  return findings.some(({ kind, pull }) => kind in RECORD_WORTHS && pull <= TRUST);
}

export function isFamiliar({ findings }: Pick<Assessment, "findings">): boolean {
  return findings.some(({ kind }) => kind !== "impostor" && kind in RECORD_WORTHS);
}
