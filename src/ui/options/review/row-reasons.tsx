import type { Target, Verdict } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { Reasons } from "./reasons";

interface Props {
  row: { subject: string; target: Target; earlier: Verdict | undefined } | undefined;
  onClose(): void;
}

/** Under a list: the reasons for the row that the cursor is on. */
export function RowReasons({ row, onClose }: Props) {
  return (
    <section class="card row-reasons" aria-label={t("page_reasons")}>
      <div class="row">
        <h2 class="grow clip">{row ? row.subject || t("noSubject") : t("error_nothingSelected", "")}</h2>
        <Button class="subtle" icon="close" aria-label={t("close")} onClick={onClose} />
      </div>
      {row && <Reasons target={row.target} earlier={row.earlier} />}
    </section>
  );
}
