import type { DisputedMessage, TrainingResult } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatDuration } from "../../common/format";
import { Failures, Notice } from "../../common/notice";
import { UndoButton } from "../../common/teaching";
import { useApp } from "../app-state";
import { describeFolder } from "../parts/folders";

const OPEN_UP_TO = 5;

export function TrainingReport({ result, milliseconds }: { result: TrainingResult; milliseconds: number }) {
  const { read, taught, skipped, misfiled, errors, failures, also } = result;
  const { undoDetails } = useApp().status;
  return (
    <>
      <Notice tone="done">
        <p>{t("trainingDone", formatDuration(milliseconds / 1000), read, taught)}</p>
        {skipped > 0 && <p>{plural("trainingSkipped", skipped)}</p>}
        {misfiled > 0 && <p>{plural("trainingMisfiled", misfiled)}</p>}
        {also && (
          <div class="row">
            <p class="grow wraps">{t("trainingFollowUp", also.moved, also.cleared)}</p>
            {undoDetails?.action === "filter" && <UndoButton last={undoDetails} />}
          </div>
        )}
        {errors > 0 && <Disputed count={errors} named={result.disputed} />}
      </Notice>
      <Failures failures={failures} />
    </>
  );
}

function Disputed({ count, named }: { count: number; named: readonly DisputedMessage[] }) {
  const { accounts } = useApp();
  return (
    <details class="disputed" open={count <= OPEN_UP_TO}>
      <summary>{plural("trainingErrors", count)}</summary>
      <ul class="items">
        {named.map(({ sender, subject, message }, index) => (
          <li key={index} class="row">
            <div class="grow wraps">
              <div class="clip">{subject || t("noSubject")}</div>
              <small class="clip">
                {message ? `${describeFolder(accounts, message.folderId)} · ${sender}` : sender}
              </small>
            </div>
            {message && (
              <Button
                data-action="open"
                action={() => call("showMessage", { target: { messageIds: [message.id] } })}
              >
                {t("openMessage")}
              </Button>
            )}
          </li>
        ))}
      </ul>
      {count > named.length && <p>{t("andMore", count - named.length)}</p>}
    </details>
  );
}
