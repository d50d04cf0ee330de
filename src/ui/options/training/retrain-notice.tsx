import { Button } from "../../common/button";
import { call } from "../../common/client";
import { t } from "../../common/i18n";
import { Notice } from "../../common/notice";
import { useApp } from "../app-state";
import { useIsBusy } from "../parts/job";
import { hasMail, useMailChoice } from "./use-mail-choice";

/** Offers to train again where an earlier version of Chaff did the training. */
export function RetrainNotice() {
  return useApp().status.trainingOutdated ? <Offer /> : null;
}

function Offer() {
  const { request } = useMailChoice();
  const busy = useIsBusy();
  if (!hasMail(request.good) || !hasMail(request.junk)) return null;

  async function retrain(): Promise<void> {
    await call("train", { ...request, recentOnly: true });
    location.hash = "welcome";
  }

  return (
    <Notice tone="info">
      <p>{t("retrainOffer")}</p>
      <div class="row">
        <Button data-action="retrain" disabled={busy} action={retrain}>
          {t("retrain")}
        </Button>
      </div>
    </Notice>
  );
}
