import type { Label } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { describeStage } from "../../common/wording";
import { useApp } from "../app-state";
import { Advanced, Card } from "../parts/card";
import { Choice } from "../parts/fields";
import { describeFolder } from "../parts/folders";
import { JobView, useIsBusy } from "../parts/job";
import { NumberSetting } from "../parts/setting-fields";
import { MisfiledMail } from "../queue/queue-card";
import { MailChooser } from "./mail-chooser";
import { RetrainNotice } from "./retrain-notice";
import { TrainingReport } from "./training-report";
import { hasMail, type MailChoice, NO_MAIL, useMailChoice } from "./use-mail-choice";

export function TrainingPage({ params }: { params: URLSearchParams }) {
  const { status } = useApp();
  const choice = useMailChoice();
  const folderId = params.get("folder");

  return (
    <>
      <RetrainNotice />
      {folderId ? <OneFolder folderId={folderId} choice={choice} /> : <ChosenMail choice={choice} />}
      <JobView kinds={["train"]}>
        {(result, job) =>
          result.kind === "train" && <TrainingReport result={result} milliseconds={job.milliseconds} />
        }
      </JobView>
      <MisfiledMail />
      <Notice tone="info">
        <p>{describeStage(status)}</p>
      </Notice>
      <Advanced>
        {(["skipUnreadInbox", "allowSenders"] as const).map((name) => (
          <Choice
            key={name}
            name={name}
            label={t(`option_${name}`)}
            hint={t(`hint_${name}`)}
            checked={choice.request[name]}
            onChange={(on) => choice.change({ [name]: on })}
          />
        ))}
        <NumberSetting name="trainingRounds" />
      </Advanced>
    </>
  );
}

function ChosenMail({ choice }: { choice: MailChoice }) {
  const { good, junk } = choice.request;
  const busy = useIsBusy();
  return (
    <Card title={t("trainingTitle")} hint={t("trainingHint")}>
      <MailChooser choice={choice} offersFiles />
      <div class="row">
        <Button
          class="primary"
          data-action="train"
          disabled={busy || !(hasMail(good) || hasMail(junk))}
          action={() => call("train", choice.request)}
        >
          {t("train")}
        </Button>
        <span class="grow muted">
          {t(good.files.length + junk.files.length > 0 ? "keepTabOpen" : "mayCloseTab")}
        </span>
      </div>
    </Card>
  );
}

/** Reached from a folder's menu. */
function OneFolder({ folderId, choice }: { folderId: string; choice: MailChoice }) {
  const { accounts } = useApp();
  const busy = useIsBusy();
  const train = (label: Label) =>
    call("train", {
      ...choice.request,
      good: NO_MAIL,
      junk: NO_MAIL,
      [label]: { folderIds: [folderId], files: [] },
    });
  return (
    <Card title={t("trainFolderTitle", describeFolder(accounts, folderId))} hint={t("trainFolderHint")}>
      <div class="row">
        {(["good", "junk"] as const).map((label) => (
          <Button key={label} icon={label} data-action={label} disabled={busy} action={() => train(label)}>
            {t(`trainAs_${label}`)}
          </Button>
        ))}
      </div>
    </Card>
  );
}
