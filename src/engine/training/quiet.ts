// Quiet learning: labels from where mail has come to lie, for users who never correct Chaff.

import type { Label, Thresholds, Verdict } from "../decision/verdict";
import { CATEGORY, verdictFor } from "../decision/verdict";
import { assess, isTrusted } from "../junk/assessment";
import type { Knowledge } from "../junk/knowledge";
import { trainingWeight } from "../junk/lesson-weight";
import { rate } from "../junk/rating";
import { rawScore } from "../junk/raw-score";
import type { Revision } from "../lessons/revision";
import { DAY_MS } from "../time";
import type { Analysis } from "../tokens/analysis";
import { exampleOf, keptScoreOf } from "./example";
import { looksMisfiled } from "./misfiled";
import { withoutRouteMarks } from "./route-marks";

/** What has become of a message that nobody answered for. */
export type Fate =
  /** Someone else, such as the server, put it in a junk folder, and it stayed there. */
  | "junked"
  /** The user read and kept it, archived it or replied to it. */
  | "kept"
  /** Chaff was unsure of it, and the user deleted it. */
  | "deleted";

export interface Settled {
  analysis: Analysis;
  fate: Fate;
}

/** Mail is left where it is for this long before that counts. */
export const SETTLING_MS = DAY_MS;
/** Older mail is no longer looked at. This is long enough for a holiday. */
export const QUIET_WINDOW_MS = 30 * DAY_MS;
/** About a day's mail. The balance of the two sides is judged anew after each batch. */
export const QUIET_BATCH = 40;

/** The balance of the two sides is judged by so many of the latest labels. */
const LATEST_LABELS = 200;
/** People delete good mail too, so a deletion counts only while junk has less than this share of the labels. */
const SCARCE_JUNK = 0.1;

/** What has become of a message, as far as that says anything. Null where it does not. */
export function fateOf(state: {
  place: "junk" | "trash" | "keeping" | "archive";
  read: boolean;
  wasAnswered: boolean;
  /** What Chaff said when it came, if it saw it come. */
  verdict: Verdict | undefined;
}): Fate | null {
  const { place, read, wasAnswered, verdict } = state;
  // What Chaff junked itself may be a lost good message, which must not teach it to lose the next.
  if (verdict === "junk") return null;
  if (place === "junk") return verdict === "good" ? null : "junked";
  if (wasAnswered || place === "archive") return "kept";
  if (place === "trash") return verdict === "unsure" ? "deleted" : null;
  return read ? "kept" : null;
}

/** Learns one message after another. Returns how many got a lesson. */
export function learnFromFates(
  revision: Revision,
  knowledge: Knowledge,
  settled: readonly Settled[],
  { thresholds, time }: { thresholds: Thresholds; time: number },
): number {
  const latest = (knowledge.scores ?? [])
    .filter(({ model, taught }) => model === "junk" && taught !== null)
    .slice(-LATEST_LABELS);
  const junkShare = latest.filter(({ taught }) => taught === CATEGORY.junk).length / latest.length;
  const examples = withoutRouteMarks(
    settled.map(({ analysis, fate }) => ({
      ...exampleOf(analysis, fate === "kept" ? "good" : "junk", time),
      analysis,
      fate,
    })),
    knowledge.own,
  );
  // The history can be cleared, or be shorter than the window, and then only these tell what Chaff junked.
  const ownJunk = new Set(
    (knowledge.scores ?? [])
      .filter(({ model, assumed }) => model === "junk" && assumed === CATEGORY.junk)
      .map(({ identity }) => identity),
  );
  let learned = 0;
  for (const example of examples) {
    const { identity, label, tokens, sender, analysis, fate } = example;
    const category = CATEGORY[label];
    const earlier = revision.get("junk", identity);
    if (earlier && (earlier.origin === "user" || earlier.category === category || fate === "deleted"))
      continue;
    if (label === "junk" && ownJunk.has(identity)) continue;
    revision.remove("junk", identity);

    const raw = rawScore(knowledge, example);
    const assessment = assess(knowledge, analysis, thresholds);
    const isDoubted = (side: Label): boolean => looksMisfiled(side, raw.score, assessment.score);
    if (fate === "deleted" && !(junkShare < SCARCE_JUNK && isDoubted("good"))) continue;
    // Having read an impostor's mail does not vouch for it, and a server can junk a correspondent's.
    const isSuspect = label === "good" ? assessment.warnings.length > 0 : isTrusted(assessment);
    if (isSuspect) continue;
    if (isDoubted(label)) {
      // It still shows how far a score can be trusted.
      revision.replaceScore(keptScoreOf({ example, score: raw.score }));
      continue;
    }

    // A side that learns alone tilts the model, with no fresh scores of the other side to show it.
    const isAlone = junkShare === category;
    const isKnownGood =
      label === "good" && verdictFor(rate(knowledge, example).rating, thresholds) === "good";
    const weight = isAlone || isKnownGood ? 0 : trainingWeight(raw, label);
    revision.offerScore(keptScoreOf({ example, score: raw.score }));
    revision.put({ model: "junk", identity, category, weight, tokens, origin: "training", time, sender });
    learned++;
  }
  return learned;
}
