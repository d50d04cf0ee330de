import type { Failure, Status } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "./button";
import { call } from "./client";
import { Notice } from "./notice";
import { openOptions } from "./open-options";
import { describeFailure } from "./wording";

export function hasProblem({ problems }: Status, code: Failure["code"]): boolean {
  return problems.some((problem) => problem.code === code);
}

export function isDatabaseProblem({ code }: Failure): boolean {
  return code === "storeDamaged" || code === "storeLost";
}

/** A database that is damaged or gone, with the way out. */
export function DatabaseProblem({ problem }: { problem: Failure }) {
  const isInOptions = location.pathname.endsWith("options.html");
  const isRestoreInView = isInOptions && (problem.code === "storeDamaged" || location.hash === "#data");
  const openDataPage = async () => (isInOptions ? location.assign("#data") : openOptions("data"));
  return (
    <Notice tone="problem">
      <p>{describeFailure(problem)}</p>
      <div class="row">
        {!isRestoreInView && (
          <Button class="primary" data-action="restore" action={openDataPage}>
            {t("restoreBackup")}
          </Button>
        )}
        {problem.code === "storeDamaged" ? (
          <Button data-action="retry" action={() => call("retryProblems")}>
            {t("retry")}
          </Button>
        ) : (
          <Button data-action="accept-loss" action={() => call("dismissProblems")}>
            {t("dismiss")}
          </Button>
        )}
      </div>
    </Notice>
  );
}
