import type { HistoryEntry } from "../../../background/api";
import { Button } from "../../common/button";
import { t } from "../../common/i18n";
import { isJudged } from "../../common/wording";
import { Reasons } from "./reasons";

/** Under the history: the reasons for the row that the cursor is on. */
export function RowReasons({ entry, onClose }: { entry: HistoryEntry | undefined; onClose(): void }) {
  return (
    <section class="card row-reasons" aria-label={t("page_reasons")}>
      <div class="row">
        <h2 class="grow clip">{entry ? entry.subject || t("noSubject") : t("error_nothingSelected", "")}</h2>
        <Button class="quiet" icon="close" aria-label={t("close")} onClick={onClose} />
      </div>
      {entry && (
        <Reasons
          target={{ historyIds: [entry.id] }}
          earlier={isJudged(entry.reason) ? entry.verdict : undefined}
        />
      )}
    </section>
  );
}
