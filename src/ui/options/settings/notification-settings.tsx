import type { BucketSummary } from "../../../background/api";
import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { useApp } from "../app-state";
import { draftOf } from "../buckets/bucket-dialog";
import { Choice } from "../parts/fields";
import { SwitchSetting } from "../parts/setting-fields";

export function NotificationSettings() {
  const { settings, buckets } = useApp();
  const setQuiet = (bucket: BucketSummary, quiet: boolean) =>
    attempt(() => call("saveBucket", { ...draftOf(bucket), quiet }));

  return (
    <>
      <SwitchSetting name="notifyGood" needs="notifications" />
      {settings.notifyGood && (
        <div class="stack indented">
          <div class="stack tight">
            <h3>{t("silenceTitle")}</h3>
            <ol class="steps">
              <li>{t("silenceStepOpen")}</li>
              <li>{t("silenceStepUntick")}</li>
            </ol>
          </div>
          {buckets.length > 0 && (
            <fieldset>
              <legend>{t("quietBuckets")}</legend>
              <div class="row roomy">
                {buckets.map((bucket) => (
                  <Choice
                    key={bucket.id}
                    name="quiet"
                    value={String(bucket.id)}
                    label={bucket.name}
                    checked={bucket.quiet === true}
                    onChange={(quiet) => setQuiet(bucket, quiet)}
                  />
                ))}
              </div>
            </fieldset>
          )}
        </div>
      )}
    </>
  );
}
