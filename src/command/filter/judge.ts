import { type Decision, type DecisionContext, decide } from "../../engine/decision/decide";
import type { Knowledge } from "../../engine/junk/knowledge";
import { partToJudge } from "../../engine/junk/notice";
import { DESTINATIONS } from "../../engine/kinds/kind";
import type { Analysis } from "../../engine/tokens/analysis";
import { missingError } from "../database/errors";
import { knowledgeOf, needsQsfKeys, ratingKnowledge } from "../database/knowledge";
import { ownSummary, readShared } from "../database/lookup";
import { sortingIn } from "../database/sorting";
import { correctionKey, markKey } from "../database/summary";
import { analyseUnmarked } from "../message";
import type { Options } from "../options/options";
import { ordersIn } from "../orders";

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
  const { knowledge, ready } = ratingKnowledge(knowledgeOf(own), own.taught, shared);
  const whole = await analyseUnmarked(raw, options, {
    ignoredWords: own.settings.ignoredWords,
    named: options.explain || options.verbosity > 1,
    qsfKeys: needsQsfKeys(knowledge.sources),
  });
  // The shared databases alone can serve a user, and GTUBE is how a new installation is tried.
  if (own.isMissing && shared.length === 0 && !whole.facts.gtube)
    throw Object.assign(missingError(options.database), { known: { kind: whole.kind } });
  const junkThreshold = options.threshold ?? own.settings.junkThreshold;
  const orders = ordersIn(own, shared);
  const { buckets, bucketModels } = await sortingIn(own, options.database);
  const context: DecisionContext = {
    ...orders,
    settings: { ...own.settings, junkThreshold },
    knowledge,
    ready,
    bucketModels,
    bucketIds: buckets.map(({ id }) => id),
    kinds: {
      buckets,
      correctionFor: (topic) =>
        DESTINATIONS.find((goesTo) => own.hasKey(correctionKey({ ...topic, goesTo }))),
    },
    isListed: (list, pattern) => options.lists[list] && orders.isListed(list, pattern),
    isContact: () => false,
    userAnswer: (identity) => ({
      label: (["junk", "good"] as const).find((label) => own.hasKey(markKey(label, identity))),
    }),
  };
  const analysis = partToJudge(whole, context);
  const decision = decide(analysis, context);
  const exempt =
    options.minTokens > 0 && analysis.tokens.length <= options.minTokens && !isOverride(decision);
  // Recipes file unsure mail apart, which is no place for all the mail of a user who has yet to train.
  const marked: Decision = decision.reason.kind === "notReady" ? { ...decision, verdict: "good" } : decision;
  const final = exempt ? TOO_SHORT : marked;
  const bucket = buckets.find(({ id }) => id === final.bucketId)?.name ?? null;
  return { ...final, shownRating: shownRating(final, junkThreshold), exempt, bucket, analysis, knowledge };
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
