import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Failures } from "../../common/notice";
import { Card } from "../parts/card";
import { JobView, useIsBusy } from "../parts/job";
import { MailChooser } from "./mail-chooser";
import { TrialReport } from "./trial-report";
import { hasMail, useMailChoice } from "./use-mail-choice";

export function TrialPage() {
  const choice = useMailChoice();
  const { request } = choice;
  const busy = useIsBusy();
  return (
    <>
      <Card title={t("trialTitle")} hint={t("trialHint")}>
        <MailChooser choice={choice} offersFiles />
        <div class="row">
          <Button
            class="primary"
            data-action="trial"
            disabled={busy || !hasMail(request.good) || !hasMail(request.junk)}
            action={() => call("trial", request)}
          >
            {t("page_trial")}
          </Button>
        </div>
      </Card>
      <JobView kinds={["trial"]}>
        {(result, job) =>
          result.kind === "trial" && (
            <Card title={t("trialResult")}>
              <TrialReport key={job.id} result={result} milliseconds={job.milliseconds} />
              <Failures failures={result.failures} />
            </Card>
          )
        }
      </JobView>
    </>
  );
}
