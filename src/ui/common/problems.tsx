import type { Status } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "./button";
import { call } from "./client";
import { DatabaseProblem, isDatabaseProblem } from "./database-problem";
import { Notice } from "./notice";
import { describeFailure } from "./wording";

/** What went wrong while Chaff worked unattended. */
export function Problems({ problems }: Pick<Status, "problems">) {
  if (problems.length === 0) return null;
  const ofDatabase = problems.find(isDatabaseProblem);
  if (ofDatabase) return <DatabaseProblem problem={ofDatabase} />;
  return (
    <Notice tone="problem">
      {problems.map((problem) => (
        <p key={problem.code + problem.detail}>
          {describeFailure(problem)} {problem.count > 1 && <b>{t("times", problem.count)}</b>}
        </p>
      ))}
      <div class="row">
        <Button action={() => call("retryProblems")}>{t("retry")}</Button>
        <Button action={() => call("dismissProblems")}>{t("dismiss")}</Button>
        <small class="grow wraps">{t("dismissProblemsHint")}</small>
      </div>
    </Notice>
  );
}
