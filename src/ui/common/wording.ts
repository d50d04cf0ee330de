// Turns the background's data into sentences.

import type {
  Bucket,
  Decision,
  Failure,
  HistoryEntry,
  Label,
  NamedToken,
  Reason,
  Rule,
  Status,
  Warning,
} from "../../background/api";
import { describeFindings } from "../../texts/findings";
import { type MessageKey, plural, t } from "../../texts/translate";

const FAMILIAR_HEADERS = new Map<string, MessageKey>([
  ["from", "clueInSender"],
  ["to", "clueInRecipients"],
  ["cc", "clueInRecipients"],
  ["received", "clueInRoute"],
  ["return-path", "clueReturnAddress"],
  ["authentication-results", "clueServerCheck"],
  ["content-type", "clueFormat"],
  ["content-transfer-encoding", "clueFormat"],
  ["user-agent", "clueMailer"],
  ["x-mailer", "clueMailer"],
]);

export function describeFailure({ code, detail }: Failure): string {
  const label = code === "invalidSetting" && t(`setting_${detail}` as MessageKey);
  return t(`error_${code}`, detail && `(${label || detail})`).trim();
}

export function describeToken({ kind, text, header = "" }: NamedToken): string {
  if (kind === "sign") return t("token_sign", t(`sign_${text}` as MessageKey));
  if (kind === "attachment" && text.startsWith("#")) return t("clueSameAttachment", text.slice(0, 7));
  if (kind === "link" && !text.includes(".")) return t("clueInLink", text);
  if (kind !== "header") return t(`token_${kind}`, text, header);
  if (!text) return t("clueHasHeader", header);
  return t(FAMILIAR_HEADERS.get(header) ?? "token_header", text, header);
}

type Decided = Pick<Decision, "verdict" | "reason" | "findings">;

export function describeReason({ verdict, reason, findings }: Decided): string {
  switch (reason.kind) {
    case "trap":
    case "contact":
      return t(`reason_${reason.kind}`, reason.address);
    case "list":
      return t(`reason_${reason.list}`, describePattern(reason.pattern));
    case "rule":
      return t("reason_rule", describeRule(reason.rule));
    case "model":
      if (reason.forgedAllow) return t("reason_forged", describePattern(reason.forgedAllow));
      return findings ? describeFindings({ verdict, reason }, findings, t) : t("reason_model");
    case "signs":
      return describeFindings({ verdict, reason }, findings ?? [], t);
    default:
      return t(`reason_${reason.kind}`);
  }
}

export function describeWarning({ kind, known, actual }: Warning): string {
  return t(`warning_${kind}`, known, actual);
}

/** Mail that could not be judged is left alone like good mail, but must not be called good. */
export function isJudged({ kind }: Reason): boolean {
  return kind !== "notReady" && kind !== "tooShort" && kind !== "notRead";
}

export function describeActionsTaken({ deeds, movedTo, wasRead }: HistoryEntry): string {
  const phrases = deeds.map((deed) => t(`deed_${deed}`, movedTo ?? ""));
  return phrases.join(" · ") || t(wasRead ? "leftAloneRead" : "leftAlone");
}

export function describeSource(source: NonNullable<HistoryEntry["taughtBy"]>): string {
  return t(`source_${source}`);
}

function describeRule({ field, contains }: Rule): string {
  return t("ruleCondition", t(`field_${field}`), contains);
}

/** qsf keeps list entries only as digests, which mean nothing to a reader. */
export function describePattern(pattern: string): string {
  return pattern.startsWith("md5:") && !pattern.includes("@")
    ? t("hashedAddress", pattern.slice(4, 12))
    : pattern;
}

export function describeMessages({ good, junk }: Record<Label, number>): string {
  return t("goodAndJunk", good, junk);
}

export function isReady({ needed }: Status): boolean {
  return needed.good + needed.junk === 0;
}

/** What Chaff does by now, and what it still needs. */
export function describeStage({ stage, taught, needed: { good, junk } }: Status): string {
  if (stage === "moving") return t("readyNotice", describeMessages(taught));
  if (stage === "tagging") return t("stage_tagging");
  const needs =
    good > 0 && junk > 0
      ? t("needsBoth", good, junk)
      : plural(good > 0 ? "needsGood" : "needsJunk", good + junk);
  return `${t("stage_warning")} ${needs}`;
}

export function bucketName(buckets: readonly Bucket[], id: number | null): string | undefined {
  return buckets.find((bucket) => bucket.id === id)?.name;
}
