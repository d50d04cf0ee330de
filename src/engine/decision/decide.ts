import { NO_BUCKET } from "../buckets/bucket";
import type { BucketContext } from "../buckets/counts";
import { scoreBuckets } from "../buckets/sort";
import type { Settings } from "../data/settings";
import { assessed } from "../junk/assessment";
import type { Knowledge } from "../junk/knowledge";
import { partToJudge } from "../junk/notice";
import { type NamedFinding, namedFindings } from "../junk/reasons";
import { type Filed, fileByKind, type KindFiling } from "../kinds/filing";
import { trustableSender } from "../senders/sender-lists";
import type { Warning } from "../senders/warnings";
import type { Analysis } from "../tokens/analysis";
import { listMatchesOf, type OrderReason, type Orders, orderFor } from "./orders";
import { firstMatchingRule } from "./rules";
import type { Label, Verdict } from "./verdict";

/** Why a message got its verdict, in the order that the reasons are tried. */
export type Reason =
  | { kind: "taught" }
  | OrderReason
  | { kind: "contact"; address: string }
  /** The model cannot judge, but the message is plainly deceitful. */
  | { kind: "signs" }
  | { kind: "notReady" }
  | { kind: "tooShort" }
  /** `forgedAllow` is an allow-list entry that was ignored, as the sender looks forged. */
  | { kind: "model"; forgedAllow?: string }
  | { kind: "notRead" }
  /** Never from `decide`: the user has rescued a message like this one since its verdict. */
  | { kind: "likeRescued" }
  /** Nor this: it would have been set aside, but the user may have rescued it on another device. */
  | { kind: "maybeRescued" };

export interface Decision extends Filed {
  verdict: Verdict;
  /** The model's, even where something else decided. Null where the model cannot judge. */
  rating: number | null;
  reason: Reason;
  /** What the witnesses say, unless the user has decided. Rows from earlier versions have neither of these. */
  findings?: NamedFinding[];
  warnings?: Warning[];
}

/** Everything beside the message that a decision rests on. */
export interface DecisionContext extends BucketContext, Orders {
  settings: Settings;
  knowledge: Knowledge;
  ready: boolean;
  isContact: (address: string) => boolean;
  /** What the user said of the message with this identity. */
  userAnswer: (identity: string) => { label?: Label; bucketId?: number };
  kinds?: KindFiling;
}

export function decide(whole: Analysis, context: DecisionContext): Decision {
  const analysis = partToJudge(whole, context);
  const canJudge = context.ready && analysis.tokens.length >= context.settings.minimumTokens;
  const assessment = assessed(analysis, { ...context, ready: canJudge });
  const rating = canJudge ? assessment.rating : null;
  const [verdict, reason] = verdictOf(analysis, { ...assessment, rating }, context);
  const sortable = verdict === "good" || reason.kind === "notReady";
  const filed = sortable ? bucketOf(analysis, context) : { bucketId: null };
  const findings =
    reason.kind === "model" || reason.kind === "signs" || !wasJudged(reason)
      ? namedFindings(verdict, assessment.findings)
      : [];
  // An address that the user has vouched for poses as nobody.
  const isVouchedFor = verdict === "good" && ["taught", "list", "contact"].includes(reason.kind);
  return { verdict, rating, reason, ...filed, findings, warnings: isVouchedFor ? [] : assessment.warnings };
}

/** False where "unsure" only means that nothing could be said. Such mail is left alone. */
export function wasJudged({ kind }: Reason): boolean {
  return kind !== "notReady" && kind !== "tooShort" && kind !== "notRead";
}

function verdictOf(
  { identity, facts }: Analysis,
  { verdict, rating }: Pick<Decision, "verdict" | "rating">,
  context: DecisionContext,
): [Verdict, Reason] {
  const { label } = context.userAnswer(identity);
  if (label) return [label, { kind: "taught" }];
  const matches = listMatchesOf(facts, context);
  const order = orderFor(facts, context, matches);
  if (order) return order;

  const sender = trustableSender(facts, context.ownAddresses);
  if (sender !== null && context.isContact(sender)) return ["good", { kind: "contact", address: sender }];

  if (rating === null && verdict === "unsure") return [verdict, { kind: "signs" }];
  if (rating === null) return ["unsure", { kind: context.ready ? "tooShort" : "notReady" }];
  const [forged] = matches;
  return [verdict, { kind: "model", ...(forged && { forgedAllow: forged.pattern }) }];
}

function bucketOf(analysis: Analysis, context: DecisionContext): Filed {
  const { kinds, bucketIds } = context;
  const { bucketId } = context.userAnswer(analysis.identity);
  // Putting a message in a kind's bucket is stored as this answer, with a correction for its sender.
  if (bucketId === NO_BUCKET) return kinds ? fileByKind(analysis, null, kinds, true) : { bucketId: null };
  if (bucketId !== undefined) return { bucketId };
  const rule = firstMatchingRule(context.rules, analysis.facts);
  if (rule) return { bucketId: typeof rule.target === "number" ? rule.target : null };
  const learned = bucketIds.length === 0 ? null : scoreBuckets(context, analysis.tokens).bucketId;
  return kinds ? fileByKind(analysis, learned, kinds) : { bucketId: learned };
}
