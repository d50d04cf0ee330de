import type { Reason } from "../../engine/decision/decide";
import { type Evidence, evidenceOf } from "../../engine/junk/rating";
import type { NamedToken } from "../../engine/tokens/token-kinds";
import { describeFindings } from "../../texts/findings";
import { printable } from "../streams";
import { phrase, tokenText } from "../wording";
import type { Judgement } from "./judge";

type Clue = NamedToken & Evidence;

const CLUES_A_SIDE = 10;
const CLUES_IN_HEADERS = 10;

/** The strongest first. */
export function cluesOf({ knowledge, analysis }: Judgement): Clue[] {
  const { named } = analysis;
  if (!named) return [];
  return evidenceOf(knowledge, analysis)
    .map((evidence, index) => ({ ...(named[index] as NamedToken), ...evidence }))
    .filter(({ pull }) => pull !== 0)
    .sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull));
}

export function explanation(judgement: Judgement): string {
  const { verdict, rating, analysis, bucket, warnings = [] } = judgement;
  const clues = cluesOf(judgement);
  const side = (title: string, sign: number): string[] => {
    const strongest = clues.filter(({ pull }) => Math.sign(pull) === sign).slice(0, CLUES_A_SIDE);
    return strongest.length === 0 ? [] : ["", title, ...strongest.map((clue) => `  ${clueText(clue)}`)];
  };
  const lines = [
    `Verdict: ${verdict}`,
    `Rating: ${rating ?? "none"}`,
    `Reason: ${sentencesFor(judgement)}`,
    ...warnings.map(({ kind, known, actual }) => `Warning: ${phrase(`warning_${kind}`, known, actual)}`),
    ...(verdict === "junk"
      ? []
      : [`Kind: ${analysis.kind ?? "none"}. ${phrase(`kindReason_${analysis.kindReason}`)}`]),
    ...(bucket === null ? [] : [`Bucket: ${bucket}`]),
    ...side("Clues for junk:", 1),
    ...side("Clues for good:", -1),
  ];
  return lines.map((line) => `${printable(line)}\n`).join("");
}

/** What `-v` adds: plain ASCII, as any header may hold. */
export function infoHeaders(judgement: Judgement): string[] {
  const texts = [
    reasonText(judgement.reason),
    ...cluesOf(judgement).slice(0, CLUES_IN_HEADERS).map(clueText),
  ];
  return texts.map((text) => `X-QSF-Info: ${text.replace(/[“”]/g, '"').replace(/[^ -~]/g, "?")}`);
}

function sentencesFor(judgement: Judgement): string {
  const { reason, findings = [] } = judgement;
  const isByFindings = reason.kind === "signs" || (reason.kind === "model" && !reason.forgedAllow);
  return isByFindings ? describeFindings(judgement, findings, phrase) : reasonText(reason);
}

function clueText(clue: Clue): string {
  const counts = `${Math.round(clue.junk)} junk, ${Math.round(clue.good)} good`;
  return `${clue.pull > 0 ? "+" : ""}${clue.pull.toFixed(3)} ${tokenText(clue)} (${counts})`;
}

function reasonText(reason: Reason): string {
  switch (reason.kind) {
    case "taught":
      return "you marked this very message";
    case "gtube":
      return "it holds the GTUBE test string";
    case "trap":
      return `it was sent to the trap address ${reason.address}`;
    case "list":
      return `${reason.pattern} is on the ${reason.list}-list`;
    case "rule":
      return `a rule matches: ${reason.rule.field} contains "${reason.rule.contains}"`;
    case "notReady":
      return "Chaff has not learned enough good mail and junk yet";
    case "signs":
      return "it cannot be rated yet, but looks deceitful";
    case "tooShort":
      return "it has too few tokens to be rated";
    default:
      return "forgedAllow" in reason
        ? `its rating; ${reason.forgedAllow} is on the allow-list, but the sender looks forged`
        : "its rating";
  }
}
