import type { ComponentChildren } from "preact";
import type { Job, JobResult } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatDuration, formatPercent } from "../../common/format";
import { Failures, Notice } from "../../common/notice";
import { useApp } from "../app-state";

export function useIsBusy(): boolean {
  return useApp().status.job?.state === "running";
}

interface Props {
  /** The jobs whose ending belongs on this page. A running job is shown whatever it is. */
  kinds: readonly Job["kind"][];
  children(result: JobResult, job: Job): ComponentChildren;
}

export function JobView({ kinds, children }: Props) {
  const { job } = useApp().status;
  if (job?.state === "running") return <Progress job={job} />;
  if (!job || !kinds.includes(job.kind)) return null;
  if (job.state === "cancelled") {
    return (
      <Notice tone="info">
        <p>{t(job.kind === "train" || job.kind === "trainBuckets" ? "trainingCancelled" : "jobCancelled")}</p>
      </Notice>
    );
  }
  if (job.failure) return <Failures failures={[job.failure]} />;
  return <>{job.result && children(job.result, job)}</>;
}

function Progress({ job: { kind, round, progress, secondsLeft } }: { job: Job }) {
  const title = t(`job_${kind}`);
  const facts = [
    round > 1 && t("jobRound", round),
    formatPercent(progress),
    secondsLeft !== null && t("timeLeft", formatDuration(secondsLeft)),
  ];
  return (
    <div class="job stack tight">
      <div class="row">
        <b class="grow" role="status">
          {title}
        </b>
        <span class="muted">{facts.filter(Boolean).join(" · ")}</span>
        <Button data-action="cancel-job" action={() => call("cancelJob")}>
          {t("cancel")}
        </Button>
      </div>
      <progress aria-label={title} value={progress} />
    </div>
  );
}
