import { useState } from "preact/hooks";
import type { Job, SelfTest } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { describeStage, isReady } from "../../common/wording";
import { useApp } from "../app-state";
import { ImportButton } from "../data/import-button";
import { useBackupSchedule } from "../data/use-backup-schedule";
import { Card } from "../parts/card";
import { Choice } from "../parts/fields";
import { JobView, useIsBusy } from "../parts/job";
import { MisfiledMail } from "../queue/queue-card";
import { MissingFolders } from "../settings/missing-folders";
import { SortingOffer } from "../sorting/sorting-card";
import { EmptyJunkFolders, LearnTheRest } from "./after-first-run";
import { MailChooser } from "./mail-chooser";
import { TrainingReport } from "./training-report";
import { TrialReport } from "./trial-report";
import { hasMail, useMailChoice } from "./use-mail-choice";

export function WelcomePage() {
  const { settings, status } = useApp();
  const schedule = useBackupSchedule();
  const hasBackups = settings.backupEveryDays > 0;
  /** A wish until the button is pressed. From then on the box shows the setting, as its permission may be refused. */
  const [wantsBackups, setWantsBackups] = useState(hasBackups ? null : true);
  const choice = useMailChoice();
  const { request, suggestions } = choice;
  const busy = useIsBusy();
  const canTest = hasMail(request.good) && hasMail(request.junk);
  const { job } = status;
  const selfTest = selfTestOf(job);
  const trained = job?.result?.kind === "train" ? job.result : null;
  const lacksJunk = !hasMail(request.junk) || (trained !== null && status.taught.junk === 0);

  /** Training does not wait for the permission that backups need. */
  function start(): Promise<unknown> {
    const training = call("train", { ...request, recentOnly: true });
    if (wantsBackups && !hasBackups) schedule(true);
    setWantsBackups(null);
    return training;
  }

  return (
    <>
      <p class="lead">{t("welcomeLead")}</p>
      <Card title={t("welcomeTeach")} hint={t("welcomeTeachHint")}>
        <MailChooser choice={choice} />
        {suggestions.value && lacksJunk && !isReady(status) && (
          <Notice tone="info">
            <p>{t("welcomeNoJunk")}</p>
          </Notice>
        )}
        <Choice
          name="scheduled"
          label={t("scheduleBackups")}
          hint={t("welcomeBackupHint")}
          checked={wantsBackups ?? hasBackups}
          onChange={wantsBackups === null ? schedule : setWantsBackups}
        />
        <div class="row">
          <Button
            class="primary"
            data-action="train"
            disabled={busy || !(hasMail(request.good) || hasMail(request.junk))}
            action={start}
          >
            {t("welcomeTrain")}
          </Button>
          <span class="grow wraps muted">{describeStage(status)}</span>
        </div>
        {job?.kind !== "trial" && <JobView kinds={["train"]}>{(_, done) => <Trained job={done} />}</JobView>}
        {trained && <EmptyJunkFolders result={trained} request={request} />}
        {trained && <LearnTheRest result={trained} request={request} />}
        <OldTraining />
      </Card>
      <MissingFolders />
      <SortingOffer />
      <Card title={t("welcomeSwitchOff")} hint={t("welcomeSwitchOffHint")}>
        <ol class="steps">
          <li>{t("welcomeStepAccounts")}</li>
          <li>{t("welcomeStepJunk")}</li>
          <li>{t("welcomeStepUntick")}</li>
        </ol>
      </Card>
      <Card title={t("welcomeResult")}>
        {job?.kind === "trial" && <JobView kinds={["trial"]}>{() => null}</JobView>}
        {job && selfTest ? (
          <TrialReport key={job.id} result={selfTest} milliseconds={job.milliseconds} brief />
        ) : (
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
      <MisfiledMail />
    </>
  );
}

function selfTestOf(job: Job | null): SelfTest | null {
  const result = job?.state === "done" ? job.result : null;
  if (result?.kind === "trial") return result;
  return result?.kind === "train" ? result.selfTest : null;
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
