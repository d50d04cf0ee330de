import type { BarVerdict } from "../../background/api";
import { t } from "../common/i18n";
import { describePattern, describeReason, describeToken } from "../common/wording";
import { type Clue, distinctClues } from "../panel/distinct-clues";

/** Kinds of clue that a reader can find in the message. */
const PLAIN_KINDS: readonly Clue["kind"][] = ["sign", "link", "attachment", "subject", "word"];
const LONGEST_CLUE = 40;
/** "The" and "for you" may weigh much, but explain nothing. */
const SMALL_WORDS = /^[\p{Script=Latin}\P{L}]{1,3}(?: [\p{Script=Latin}\P{L}]{1,3})?$/u;

const list = new Intl.ListFormat(t("language"));

/** The reason for the verdict, in one sentence. */
export function barSentence({ kind, reason, clues }: BarVerdict): string {
  if (reason.kind !== "model") return describeReason(reason);
  if (reason.forgedAllow) return t("barForged", describePattern(reason.forgedAllow));

  const name = (sign: 1 | -1, count: number): string => {
    const plain = clues.filter(
      ({ kind, text, pull }) =>
        pull * sign > 0 &&
        PLAIN_KINDS.includes(kind) &&
        text.length <= LONGEST_CLUE &&
        !SMALL_WORDS.test(text),
    );
    return list.format(distinctClues(plain, count).map(describeToken));
  };
  if (kind === "unsure") {
    const [junk, good] = [name(1, 1), name(-1, 1)];
    return junk && good ? t("barUnsure", junk, good) : t("barUnsurePlain");
  }
  if (kind !== "junk") return t("looksGood");
  const named = name(1, 3);
  return named ? t("barJunk", named) : t("barJunkPlain");
}
