import type { BarVerdict } from "../../background/api";
import { t } from "../../texts/translate";
import { describePattern, describeReason, describeWarning } from "../common/wording";

/** Whom the message poses as. Empty if it poses as nobody. */
export function warningSentence({ decision: { reason, warnings = [] } }: BarVerdict): string {
  if (reason.kind === "model" && reason.forgedAllow)
    return t("barForged", describePattern(reason.forgedAllow));
  return warnings.map(describeWarning).join(" ");
}

/** A warning says more than any other reason could. */
export function barSentence(verdict: BarVerdict): string {
  return warningSentence(verdict) || describeReason(verdict.decision);
}
