import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { confirmLesson } from "../../common/teaching";
import { useApp } from "../app-state";

export function ReadJunkNotice() {
  const { readJunk } = useApp().status;
  if (readJunk === 0) return null;
  return (
    <Notice tone="info">
      <div class="row">
        <p class="grow wraps">{plural("readJunkNotice", readJunk)}</p>
        <a class="button" href="#history?show=readJunk">
          {t("show")}
        </a>
        <Button
          icon="junk"
          data-action="clear-read-junk"
          action={async () => confirmLesson(await call("clearReadJunk"), "junk")}
        >
          {t("clearReadJunk")}
        </Button>
      </div>
    </Notice>
  );
}
