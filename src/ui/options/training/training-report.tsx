import type { TrainingResult } from "../../../background/api";
import { formatDuration } from "../../common/format";
import { plural, t } from "../../common/i18n";
import { Failures, Notice } from "../../common/notice";

export function TrainingReport({ result, milliseconds }: { result: TrainingResult; milliseconds: number }) {
  const { read, taught, skipped, misfiled, errors, failures } = result;
  return (
    <>
      <Notice tone="done">
        <p>{t("trainingDone", formatDuration(milliseconds / 1000), read, taught)}</p>
        {skipped > 0 && <p>{plural("trainingSkipped", skipped)}</p>}
        {misfiled > 0 && <p>{plural("trainingMisfiled", misfiled)}</p>}
        {errors > 0 && <p>{plural("trainingErrors", errors)}</p>}
      </Notice>
      <Failures failures={failures} />
    </>
  );
}
