import type { Bucket, Explanation } from "../../background/api";
import { formatDate } from "../common/format";
import { t } from "../common/i18n";
import { Failures } from "../common/notice";
import { VerdictBadge } from "../common/verdict-badge";
import { bucketName, describeDeeds, describeReason, isJudged } from "../common/wording";

/** The verdict, its reason, and what Chaff did about it. */
export function Summary({ explanation, buckets }: { explanation: Explanation; buckets: readonly Bucket[] }) {
  const { verdict, rating, reason, history } = explanation;
  const bucket = bucketName(buckets, explanation.bucketId);
  return (
    <header class="stack tight">
      <div class="row">
        <h1 class="grow clip">
          {isJudged(reason) ? <VerdictBadge verdict={verdict} /> : t("notJudged")}
          {bucket && <span class="muted"> · {bucket}</span>}
        </h1>
        {rating !== null && <span class="rating">{t("ratingOf100", rating)}</span>}
      </div>
      {rating !== null && (
        <div class="scale" aria-hidden="true">
          <span style={{ insetInlineStart: `${rating}%` }} />
        </div>
      )}
      <p class="reason">{describeReason(reason)}</p>
      {history && history.deeds.length > 0 && (
        <p class="muted">{t("panelDeeds", formatDate(history.time), describeDeeds(history))}</p>
      )}
      {history?.problem && <Failures failures={[history.problem]} />}
    </header>
  );
}
