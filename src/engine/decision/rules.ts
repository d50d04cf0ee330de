import * as v from "valibot";
import type { Topic } from "../data/said-times";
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

export const RULE_ORDER: Topic = { kind: "ruleOrder", key: "" };

/** A rule is known by what it matches. */
export function ruleTopic({ field, contains }: Rule): Topic {
  return { kind: "rule", key: `${field} ${contains.toLowerCase()}` };
}

/** What the user has spoken of by changing the rules so. Adding at the end and deleting leave the order alone. */
export function changedRules(before: readonly Rule[], after: readonly Rule[]): Topic[] {
  const [old, now] = [inForce(before), inForce(after)];
  const changed = [...new Map([...old, ...now])].filter(
    ([key]) =>
      old.get(key)?.target !== now.get(key)?.target || old.get(key)?.contains !== now.get(key)?.contains,
  );
  const order = [...now.keys()];
  const isReordered = [...old.keys()]
    .filter((key) => now.has(key))
    .some((key, place) => key !== order[place]);
  return [...changed.map(([, rule]) => ruleTopic(rule)), ...(isReordered ? [RULE_ORDER] : [])];
}

/** Of two rules that match the same, the second never applies. */
export function inForce(rules: readonly Rule[]): Map<string, Rule> {
  const byKey = new Map<string, Rule>();
  for (const rule of rules) if (!byKey.has(ruleTopic(rule).key)) byKey.set(ruleTopic(rule).key, rule);
  return byKey;
}

export function firstMatchingRule(rules: readonly Rule[], { headers }: MailFacts): Rule | undefined {
  return rules.find(({ field, contains }) => {
    const [text, wanted] = [fold(headers[field]), fold(contains)];
    return text.includes(wanted) || withUnicodeDomains(text).includes(withUnicodeDomains(wanted));
  });
}
