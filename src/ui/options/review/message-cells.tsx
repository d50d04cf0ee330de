import type { HistoryEntry } from "../../../background/api";
import { t } from "../../../texts/translate";
import { VerdictBadge } from "../../common/verdict-badge";
import { isJudged } from "../../common/wording";
import { SenderLine } from "../parts/sender-line";

type Message = Pick<HistoryEntry, "verdict" | "rating" | "reason" | "sender" | "subject">;

/** The first two columns of a list of messages. */
export function MessageCells({
  message: { verdict, rating, reason, sender, subject },
}: {
  message: Message;
}) {
  return (
    <>
      <div>
        <div class="clip">{isJudged(reason) ? <VerdictBadge verdict={verdict} /> : t("notJudged")}</div>
        {rating !== null && <div class="clip muted">{t("buttonRating", rating)}</div>}
      </div>
      <div>
        <div class="clip" title={subject}>
          {subject || t("noSubject")}
        </div>
        <SenderLine senders={[sender]} />
      </div>
    </>
  );
}

export function TwoLines({
  upper,
  lower,
  tone,
}: {
  upper: string;
  lower: string;
  tone?: "problem" | "taught" | "muted";
}) {
  return (
    <div>
      <div class={`clip ${tone ?? ""}`} title={upper}>
        {upper}
      </div>
      <div class="clip muted" title={lower}>
        {lower}
      </div>
    </div>
  );
}
