import { call } from "../../common/client";
import { t } from "../../common/i18n";
import { Icon } from "../../common/icon";
import { LoadFailure } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { CrossingBuckets } from "../buckets/crossing-notice";
import { MissingFolders } from "../settings/missing-folders";
import { MisfiledMail, useMisfiled } from "../training/misfiled-mail";
import { RetrainNotice } from "../training/retrain-notice";
import { Activity } from "./activity";
import { Health } from "./health";
import { OwnFilterNotice } from "./own-filter-notice";
import { Trend } from "./trend";
import { MaybeNotJunkMail, UnsureMail } from "./waiting-mail";
import "./overview.css";

/** As many as one would answer in a sitting. The history has the rest. */
const UNSURE_SHOWN = 8;

export function OverviewPage() {
  const { status, accounts } = useApp();
  const week = useLoad(() => call("dailyCounts", { days: 7 }), ["status"]);
  const maybe = useLoad(() => call("maybeNotJunk"), ["history"]);
  const unsure = useLoad(
    () => call("history", { show: "waiting", search: "", offset: 0, limit: UNSURE_SHOWN }),
    ["history"],
  );
  const misfiled = useMisfiled();
  const isClear =
    misfiled.value?.length === 0 &&
    maybe.value?.length === 0 &&
    unsure.value?.total === 0 &&
    status.problems.length === 0;

  return (
    <>
      <LoadFailure of={[week, maybe, unsure, misfiled]} />
      <Health />
      <MissingFolders />
      <OwnFilterNotice />
      <RetrainNotice />
      <CrossingBuckets />
      {week.value && <Activity week={week.value} />}
      {maybe.value && <MaybeNotJunkMail entries={maybe.value} />}
      {unsure.value && <UnsureMail page={unsure.value} />}
      <MisfiledMail entries={misfiled.value} />
      {isClear && (
        <p class="card row all-clear">
          <Icon name="done" />
          {t("allClear")}
        </p>
      )}
      <Trend />
      {accounts.some(({ type }) => type === "imap") && <small>{t("junkFolderFetchHint")}</small>}
    </>
  );
}
