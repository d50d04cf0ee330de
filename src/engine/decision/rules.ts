import * as v from "valibot";
import { withUnicodeDomains } from "../mail/domain-spellings";
import { fold } from "../text/fold";
import type { MailFacts } from "../tokens/analysis";

export const MAX_RULES = 1000;

export const ruleSchema = v.object({
  field: v.picklist(["from", "to", "cc", "subject", "listId"]),
  contains: v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(200)),
  /** A number is a bucket's id. */
  target: v.union([v.picklist(["junk", "good"]), v.pipe(v.number(), v.integer(), v.minValue(0))]),
});

export type Rule = v.InferOutput<typeof ruleSchema>;

export function firstMatchingRule(rules: readonly Rule[], { headers }: MailFacts): Rule | undefined {
  return rules.find(({ field, contains }) => {
    const [text, wanted] = [fold(headers[field]), fold(contains)];
    return text.includes(wanted) || withUnicodeDomains(text).includes(withUnicodeDomains(wanted));
  });
}
