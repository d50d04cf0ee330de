import type { Rule } from "../../../background/api";
import { t } from "../../../texts/translate";
import { useApp } from "../app-state";
import { useDraft } from "../parts/fields";

const FIELDS: readonly Rule["field"][] = ["from", "to", "cc", "subject", "listId"];

interface Props {
  rule: Rule;
  /** At each key. */
  onInput?(rule: Rule): void;
  /** When a whole, valid rule stands there. */
  onChange?(rule: Rule): void;
}

export function RuleFields({ rule, onInput, onChange }: Props) {
  const { buckets } = useApp();
  const [text, setText] = useDraft(rule.contains);
  const choose = (change: Partial<Rule>) => (onChange ?? onInput)?.({ ...rule, ...change });
  const toTarget = (value: string) => (value === "junk" || value === "good" ? value : Number(value));

  return (
    <>
      <select
        name="field"
        aria-label={t("ruleField")}
        value={rule.field}
        onChange={(event) => choose({ field: event.currentTarget.value as Rule["field"] })}
      >
        {FIELDS.map((field) => (
          <option key={field} value={field}>
            {t(`field_${field}`)}
          </option>
        ))}
      </select>
      <label class="row grow rule-text">
        {t("contains")}
        <input
          type="text"
          name="contains"
          class="grow"
          maxLength={200}
          value={text}
          onInput={({ currentTarget: { value } }) => {
            setText(value);
            onInput?.({ ...rule, contains: value });
          }}
          onChange={() => (text.trim() ? onChange?.({ ...rule, contains: text }) : setText(rule.contains))}
        />
      </label>
      <span aria-hidden="true">→</span>
      <select
        name="target"
        aria-label={t("ruleTarget")}
        value={rule.target}
        onChange={(event) => choose({ target: toTarget(event.currentTarget.value) })}
      >
        <option value="junk">{t("verdict_junk")}</option>
        <option value="good">{t("verdict_good")}</option>
        {buckets.length > 0 && (
          <optgroup label={t("page_buckets")}>
            {buckets.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </optgroup>
        )}
      </select>
    </>
  );
}
