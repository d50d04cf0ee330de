// Quiet learning: labels from where mail has come to lie, for users who never correct Chaff.

import type { KeptScores } from "../calibration/kept-scores";
import { CATEGORY, type Label, type Thresholds, type Verdict, verdictFor } from "../decision/verdict";
import { assess, isFamiliar, isTrusted } from "../junk/assessment";
import type { Knowledge } from "../junk/knowledge";
import { trainingWeight } from "../junk/lesson-weight";
import { rawScore } from "../junk/raw-score";
import { shareOfQuestions } from "../junk/samples";
import type { Revision } from "../lessons/revision";
import { DAY_MS } from "../time";
import type { Analysis } from "../tokens/analysis";
import { exampleOf, keptScoreOf } from "./example";
import { contradicts } from "./misfiled";
import { withoutRouteMarks } from "./route-marks";

/** What has become of a message that nobody answered for. */
export type Fate =
  /** Someone else, such as the server, put it in a junk folder, and it stayed there. */
  | "junked"
  /** The user read and kept it, archived it or replied to it. */
  | "kept"
  /** Chaff was unsure of it, and the user deleted it. */
  | "deleted";

export interface FatedMessage {
  analysis: Analysis;
  fate: Fate;
}

/** Mail is left where it is for this long before that counts. */
export const LEFT_ALONE_MS = DAY_MS;
/** Older mail is no longer looked at. This is long enough for a holiday. */
export const QUIET_WINDOW_MS = 30 * DAY_MS;
/** About a day's mail. The ratings are fitted anew after each batch. */
export const QUIET_BATCH = 40;

/** The balance of the two sides is judged by so many of the latest labels. */
const LATEST_LABELS = 200;
/**
 * A side that learns alone tilts the model until it takes everything for its own. Past this share of the labels, it
 * waits for the other. Junk waits sooner, since its tilt loses good mail.
 */
const MOST_SHARE: Record<Label, number> = { good: 0.95, junk: 0.75 };
/**
 * The share of unsure mail that the user keeps. Under `least`, that mail is nearly all junk, and the little that is
 * kept is a slip. Over `most`, the user keeps junk too, so that none of their keeping says anything.
 */
const KEPT_SHARE = { least: 0.1, most: 0.6 };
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
  // Only good mail that came to the inbox was surely archived by hand. Gmail's archive holds all mail.
  if (wasAnswered || (place === "archive" && verdict === "good")) return "kept";
  if (place === "trash") return verdict === "unsure" ? "deleted" : null;
  return read ? "kept" : null;
}

/** Learns one message after another. Returns how many got a lesson. */
export function learnFromFates(
  revision: Revision,
  knowledge: Knowledge,
  mail: readonly FatedMessage[],
  { thresholds, time }: { thresholds: Thresholds; time: number },
): number {
  const scores = (knowledge.scores ?? []).filter(({ model }) => model === "junk");
  const scoreOf = new Map(scores.map((score) => [score.identity, score]));
  const labels = scores.flatMap(({ taught }) => taught ?? []);
  const shareOf = (side: Label): number => {
    const latest = labels.slice(-LATEST_LABELS);
    return latest.filter((each) => each === CATEGORY[side]).length / latest.length;
  };
  const keptShare = keptShareOfUnsure(scores, mail);
  const examples = withoutRouteMarks(
    mail.map(({ analysis, fate }) => ({
      ...exampleOf(analysis, fate === "kept" ? "good" : "junk", time),
      analysis,
      fate,
    })),
    knowledge.own,
  );

  let learned = 0;
  for (const example of examples) {
    const { identity, label, tokens, sender, analysis, fate } = example;
    const category = CATEGORY[label];
    const earlier = revision.get("junk", identity);
    if (earlier && (earlier.origin === "user" || earlier.category === category || fate === "deleted"))
      continue;
    const onArrival = scoreOf.get(identity);
    // The history can be cleared, and then only this tells what Chaff junked itself.
    if (label === "junk" && onArrival?.assumed === CATEGORY.junk) continue;
    if (fate === "kept" && onArrival?.question === "open")
      revision.replaceScore({ ...onArrival, question: "kept" });
    revision.remove("junk", identity);

    const raw = rawScore(knowledge, example);
    const assessment = assess(knowledge, analysis, thresholds);
    // New junk may get a stranger's benefit of the doubt, so only the counts can speak against it.
    const isDoubted = (side: Label): boolean =>
      contradicts(side, assessment.score) && (side === "good" || contradicts(side, raw.score));
    if (fate === "deleted" && !(shareOf("junk") < SCARCE_JUNK && isDoubted("good"))) continue;
    // Having read an impostor's mail does not vouch for it, and a server can junk a correspondent's.
    const isSuspect = label === "good" ? assessment.warnings.length > 0 : isTrusted(assessment);
    const isSlip = label === "good" && onArrival?.question && keptShare < KEPT_SHARE.least;
    if (isSuspect || isSlip) continue;
    const lesson = { model: "junk", identity, category, tokens, origin: "training", time, sender } as const;
    if (shareOf(label) > MOST_SHARE[label] || (label === "good" && keptShare > KEPT_SHARE.most)) {
      // What only confirms the verdict can still tell who the sender is.
      if (verdictFor(assessment.rating, thresholds) === label) revision.note(lesson);
      continue;
    }
    labels.push(category);
    const scored = {
      example,
      score: raw.score,
      familiar: onArrival?.familiar ?? (sender && isFamiliar(assessment)),
    };
    if (isDoubted(label)) {
      // It still shows how far a score can be trusted.
      revision.replaceScore({
        ...keptScoreOf(scored),
        ...(onArrival?.question && { question: fate === "kept" ? "kept" : "open" }),
      });
      continue;
    }

    revision.offerScore(keptScoreOf(scored));
    revision.put({ ...lesson, weight: trainingWeight(raw, label) });
    learned++;
  }
  return learned;
}

function keptShareOfUnsure(scores: KeptScores, mail: readonly FatedMessage[]): number {
  const kept = new Set(mail.flatMap(({ analysis, fate }) => (fate === "kept" ? analysis.identity : [])));
  // Later mail has no fate yet.
  const upToNow = scores.slice(0, scores.findLastIndex(({ identity }) => kept.has(identity)) + 1);
  return shareOfQuestions(upToNow, ({ identity, question }) => question === "kept" || kept.has(identity));
}
