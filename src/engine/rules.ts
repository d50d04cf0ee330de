import * as v from "valibot";
import type { MailFacts } from "./analysis";

export const MAX_RULES = 1000;

export const ruleSchema = v.object({
  field: v.picklist(["from", "to", "cc", "subject", "listId"]),
  contains: v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(200)),
  /** A number is a bucket's id. */
  target: v.union([v.picklist(["junk", "good"]), v.pipe(v.number(), v.integer(), v.minValue(0))]),
});

export type Rule = v.InferOutput<typeof ruleSchema>;

export function firstMatchingRule(rules: readonly Rule[], { headers }: MailFacts): Rule | undefined {
  return rules.find((rule) => fold(headers[rule.field]).includes(fold(rule.contains)));
}

function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}
