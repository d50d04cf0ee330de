import type { Status } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "./button";
import { call } from "./client";
import { Notice } from "./notice";

interface Props extends Pick<Status, "oldMail"> {
  showPreview(): unknown;
}

/** Offers the preview for mail that was there before Chaff. */
export function OldMail({ oldMail, showPreview }: Props) {
  return (
    <>
      {oldMail.map(({ folderId, name, unread }) => (
        <Notice key={folderId} tone="info">
          <p>{t("oldMailNotice", name, unread)}</p>
          <div class="row">
            <Button
              data-action="previewOldMail"
              action={async () => {
                await call("previewFolder", { folderId });
                await showPreview();
              }}
            >
              {t("preview")}
            </Button>
            <Button data-action="dismissOldMail" action={() => call("dismissOldMail", { folderId })}>
              {t("dismiss")}
            </Button>
          </div>
        </Notice>
      ))}
    </>
  );
}
