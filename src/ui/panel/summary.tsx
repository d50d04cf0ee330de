import type { Bucket, Explanation } from "../../background/api";
import { t } from "../../texts/translate";
import { formatDate } from "../common/format";
import { Failures, Notice } from "../common/notice";
import { VerdictBadge } from "../common/verdict-badge";
import {
  bucketName,
  describeActionsTaken,
  describeReason,
  describeWarning,
  isJudged,
} from "../common/wording";

interface Props {
  explanation: Explanation;
  buckets: readonly Bucket[];
  heading?: "h1" | "h3";
}

/** The verdict, its reason, and what Chaff did about it. */
export function Summary({ explanation, buckets, heading: Heading = "h1" }: Props) {
  const { verdict, rating, reason, history } = explanation;
  const bucket = bucketName(buckets, explanation.bucketId);
  return (
    <header class="stack tight">
      <div class="row">
        <Heading class="grow clip">
          {isJudged(reason) ? <VerdictBadge verdict={verdict} /> : t("notJudged")}
          {bucket && <span class="muted"> · {bucket}</span>}
        </Heading>
        {rating !== null && <span class="rating">{t("ratingOf100", rating)}</span>}
      </div>
      {rating !== null && (
        <div class="scale" aria-hidden="true">
          <span style={{ insetInlineStart: `${rating}%` }} />
        </div>
      )}
      {explanation.warnings?.map((warning) => (
        <Notice key={warning.kind} tone="problem">
          <p class="reason">{describeWarning(warning)}</p>
        </Notice>
      ))}
      <p class="reason">{describeReason(explanation)}</p>
      {history && history.deeds.length > 0 && (
        <p class="muted">{t("panelDeeds", formatDate(history.time), describeActionsTaken(history))}</p>
      )}
      {history?.problem && <Failures failures={[history.problem]} />}
    </header>
  );
}
