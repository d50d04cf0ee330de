import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { Icon } from "../../common/icon";
import { LoadFailure } from "../../common/notice";
import { LastFollowUp } from "../../common/teaching";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { CrossingBuckets } from "../buckets/crossing-notice";
import { UndoRow } from "../parts/undo-row";
import { WaitingMail } from "../queue/queue-card";
import { ReadJunkNotice } from "../queue/read-junk";
import { StillComing, useUnsubscriptions } from "../senders/still-coming";
import { MissingFolders } from "../settings/missing-folders";
import { SortingOffer } from "../sorting/sorting-card";
import { RetrainNotice } from "../training/retrain-notice";
import { Activity } from "./activity";
import { Health } from "./health";
import { OwnFilterNotice } from "./own-filter-notice";
import { Trend } from "./trend";
import "./overview.css";

export function OverviewPage() {
  const { status, accounts } = useApp();
  const week = useLoad(() => call("dailyCounts", { days: 7 }), ["status"]);
  const unsubscriptions = useUnsubscriptions();
  const isClear = status.waiting + status.readJunk + status.problems.length === 0;

  return (
    <>
      <LoadFailure of={[week]} />
      <Health />
      <LastFollowUp last={status.undoDetails} />
      <MissingFolders />
      <OwnFilterNotice />
      <RetrainNotice />
      <CrossingBuckets />
      <StillComing unsubscriptions={unsubscriptions} />
      {week.value && <Activity week={week.value} />}
      <ReadJunkNotice />
      <WaitingMail />
      {isClear && (
        <p class="card row all-clear">
          <Icon name="done" />
          {t("allClear")}
        </p>
      )}
      {status.undo?.action !== "sort" && <UndoRow />}
      <SortingOffer />
      <Trend />
      {accounts.some(({ type }) => type === "imap") && <small>{t("junkFolderFetchHint")}</small>}
    </>
  );
}
