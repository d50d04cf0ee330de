import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Card } from "../parts/card";
import { ConfirmButton } from "../parts/dialog";
import { saveFile } from "../parts/files";
import { ImportButton } from "./import-button";

/** Takes the place of every page while the database is damaged. */
export function RecoveryCard() {
  async function startAfresh(): Promise<string> {
    await call("resetDatabase");
    return t("resetDone");
  }

  return (
    <Card title={t("restoreBackup")} hint={t("recoveryHint")}>
      <div class="row">
        <ImportButton name="import" label={t("chooseFile")} restores />
        <Button data-action="backup" action={async () => saveFile(await call("exportBackup"))}>
          {t("trySavingBackup")}
        </Button>
        <ConfirmButton
          name="reset"
          label={t("startAfresh")}
          warning={t("startAfreshWarning")}
          action={startAfresh}
        />
      </div>
    </Card>
  );
}
