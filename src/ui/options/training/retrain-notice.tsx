import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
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
  if (!hasMail(request.good) || !hasMail(request.junk)) return null;
  return (
    <Notice tone="info">
      <p>{t("retrainOffer")}</p>
      <div class="row">
        <RetrainButton />
      </div>
    </Notice>
  );
}

/** Trains on the recent mail of the usual folders. */
export function RetrainButton() {
  const { request } = useMailChoice();
  const busy = useIsBusy();
  async function retrain(): Promise<void> {
    await call("train", { ...request, recentOnly: true });
    location.hash = "welcome";
  }
  return (
    <Button data-action="retrain" disabled={busy || !hasMail(request.good)} action={retrain}>
      {t("retrain")}
    </Button>
  );
}
