import { type Decision, decide } from "../../engine/decision/decide";
import type { Knowledge } from "../../engine/junk/knowledge";
import { partToJudge } from "../../engine/junk/notice";
import type { Analysis } from "../../engine/tokens/analysis";
import { analyseOptions, decisionContextFor } from "../../pipeline/filtering/decision-context";
import { missingError } from "../database/errors";
import { ownSummary, readShared } from "../database/lookup";
import { analyseUnmarked } from "../message";
import type { Options } from "../options/options";
import { raterOn } from "./rater";

export interface Judgement extends Decision {
  /** The model's rating, or an end of the scale where something else decided against it. Recipes test it. */
  shownRating: number;
  /** `-Q` asks for this message to be left unmarked. */
  exempt: boolean;
  /** The name of its bucket. */
  bucket: string | null;
  /** Of the part that was judged. */
  analysis: Analysis;
  knowledge: Knowledge;
}

const TOO_SHORT: Decision = { verdict: "unsure", rating: null, reason: { kind: "tooShort" }, bucketId: null };

export async function judge(raw: Uint8Array, options: Options): Promise<Judgement> {
  const shared = await readShared(options.sharedDatabases);
  const own = await ownSummary(options.database);
  const rater = await raterOn(own, shared, options);
  const reading = analyseOptions(rater.records, options.explain || options.verbosity > 1);
  const whole = await analyseUnmarked(raw, options, reading);
  // The shared databases alone can serve a user, and GTUBE is how a new installation is tried.
  if (own.isMissing && shared.length === 0 && !whole.facts.gtube)
    throw Object.assign(missingError(options.database), { known: { kind: whole.kind } });
  const context = await decisionContextFor(rater, [whole]);
  const { settings, knowledge } = context;
  const analysis = partToJudge(whole, context);
  const decision = decide(analysis, context);
  const exempt =
    options.minTokens > 0 && analysis.tokens.length <= options.minTokens && !isOverride(decision);
  // Recipes file unsure mail apart, which is no place for all the mail of a user who has yet to train.
  const marked: Decision = decision.reason.kind === "notReady" ? { ...decision, verdict: "good" } : decision;
  const final = exempt ? TOO_SHORT : marked;
  const bucket = rater.records.buckets.find(({ id }) => id === final.bucketId)?.name ?? null;
  return {
    ...final,
    shownRating: shownRating(final, settings.junkThreshold),
    exempt,
    bucket,
    analysis,
    knowledge,
  };
}

function shownRating(decision: Decision, threshold: number): number {
  const { verdict, rating } = decision;
  const isJunk = verdict === "junk";
  if (rating === null || isOverride(decision) || isJunk !== rating >= threshold) return isJunk ? 100 : 0;
  return rating;
}

/** As in qsf, these decide before any token is looked at. */
function isOverride({ reason }: Decision): boolean {
  return reason.kind === "list" || reason.kind === "gtube";
}
