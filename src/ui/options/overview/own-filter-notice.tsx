import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";

export function OwnFilterNotice() {
  const { accounts } = useApp();
  const seenIn = useLoad(() => call("ownFilterAccounts"), ["status"]).value ?? [];
  const names = accounts.filter(({ id }) => seenIn.includes(id)).map(({ name }) => name);
  if (names.length === 0) return null;
  return (
    <Notice tone="info">
      <p>
        <b>{t("ownFilterOn", names.join(t("listSeparator")))}</b> {t("welcomeSwitchOffHint")}
      </p>
      <ol class="steps">
        <li>{t("welcomeStepAccounts")}</li>
        <li>{t("welcomeStepJunk")}</li>
        <li>{t("welcomeStepUntick")}</li>
      </ol>
      <div class="row">
        <Button data-action="own-filter-off" action={() => call("forgetOwnFilter")}>
          {t("ownFilterOff")}
        </Button>
      </div>
    </Notice>
  );
}
