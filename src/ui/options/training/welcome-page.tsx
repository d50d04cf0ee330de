import { useEffect, useState } from "preact/hooks";
import type { Job } from "../../../background/api";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { t } from "../../common/i18n";
import { Notice } from "../../common/notice";
import { describeMessages, describeNeeds, isReady } from "../../common/wording";
import { useApp } from "../app-state";
import { ImportButton } from "../data/import-button";
import { Card } from "../parts/card";
import { JobView, useIsBusy } from "../parts/job";
import { MissingFolders } from "../settings/missing-folders";
import { MailChooser } from "./mail-chooser";
import { TrainingReport } from "./training-report";
import { TrialReport } from "./trial-report";
import { hasMail, useMailChoice } from "./use-mail-choice";

export function WelcomePage() {
  const { status } = useApp();
  const choice = useMailChoice();
  const { request, suggestions } = choice;
  const busy = useIsBusy();
  const [startedId, setStartedId] = useState<number | null>(null);
  const [training, setTraining] = useState<Job | null>(null);
  const canTest = hasMail(request.good) && hasMail(request.junk);
  const { job } = status;

  // The test follows the training by itself, and takes its place as the last job.
  useEffect(() => {
    if (job?.id !== startedId || job.state !== "done") return;
    setStartedId(null);
    setTraining(job);
    if (canTest && isReady(status)) void attempt(() => call("trial", request));
  }, [job?.id, job?.state, startedId]);

  async function train(): Promise<void> {
    setTraining(null);
    setStartedId(await call("train", request));
  }

  return (
    <>
      <p class="lead">{t("welcomeLead")}</p>
      <Card title={t("welcomeTeach")} hint={t("welcomeTeachHint")}>
        <MailChooser choice={choice} />
        {suggestions.value && !hasMail(request.junk) && !isReady(status) && (
          <Notice tone="info">
            <p>{t("welcomeNoJunk")}</p>
          </Notice>
        )}
        <div class="row">
          <Button
            class="primary"
            data-action="train"
            disabled={busy || !(hasMail(request.good) || hasMail(request.junk))}
            action={train}
          >
            {t("welcomeTrain")}
          </Button>
          <span class="grow muted">
            {isReady(status) ? t("readyNotice", describeMessages(status.taught)) : describeNeeds(status)}
          </span>
        </div>
        {job?.kind !== "trial" ? (
          <JobView kinds={["train"]}>{(_, done) => <Trained job={done} />}</JobView>
        ) : (
          training && <Trained job={training} />
        )}
        <OldTraining />
      </Card>
      <MissingFolders />
      <Card title={t("welcomeSwitchOff")} hint={t("welcomeSwitchOffHint")}>
        <ol class="steps">
          <li>{t("welcomeStepAccounts")}</li>
          <li>{t("welcomeStepJunk")}</li>
          <li>{t("welcomeStepUntick")}</li>
        </ol>
      </Card>
      <Card title={t("welcomeResult")}>
        {job?.kind === "trial" && (
          <JobView kinds={["trial"]}>
            {(result) =>
              result.kind === "trial" && <TrialReport result={result} milliseconds={job.milliseconds} brief />
            }
          </JobView>
        )}
        {(job?.kind !== "trial" || job.state === "cancelled" || job.state === "failed") && (
          <div class="row">
            <span class="grow muted">{t("welcomeResultHint")}</span>
            {canTest && isReady(status) && (
              <Button data-action="trial" disabled={busy} action={() => call("trial", request)}>
                {t("page_trial")}
              </Button>
            )}
          </div>
        )}
      </Card>
    </>
  );
}

function Trained({ job: { result, milliseconds } }: { job: Job }) {
  return result?.kind === "train" ? <TrainingReport result={result} milliseconds={milliseconds} /> : null;
}

function OldTraining() {
  return (
    <details class="aside">
      <summary>{t("oldTraining")}</summary>
      <div class="stack">
        <p>{t("oldTrainingWhere")}</p>
        <div class="row">
          <ImportButton name="training-dat" label={t("chooseTrainingDat")} />
        </div>
      </div>
    </details>
  );
}
