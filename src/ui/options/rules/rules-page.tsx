import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Rule } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { Empty, LoadFailure } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { Card } from "../parts/card";
import { UndoRow } from "../parts/undo-row";
import { RuleFields } from "./rule-fields";

const BLANK: Rule = { field: "subject", contains: "", target: "junk" };

export function RulesPage() {
  const saved = useLoad(() => call("rules"), ["buckets", "database"]);
  const [unconfirmed, setUnconfirmed] = useState<Rule[] | null>(null);
  const [draft, setDraft] = useState(BLANK);
  const rules = unconfirmed ?? saved.value;

  async function save(next: Rule[]): Promise<boolean> {
    setUnconfirmed(next);
    const accepted = await attempt(() => call("saveRules", { rules: next }));
    await saved.reload();
    setUnconfirmed((latest) => (latest === next ? null : latest));
    return accepted;
  }

  async function add(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (!rules) return;
    setDraft({ ...draft, contains: "" });
    if (!(await save([...rules, draft]))) setDraft(draft);
  }

  return (
    <>
      <Card title={t("rulesTitle")} hint={t("rulesHint")}>
        <LoadFailure of={[saved]} />
        {rules?.length === 0 && <Empty icon="rules">{t("rulesEmpty")}</Empty>}
        {rules && rules.length > 0 && <RuleList rules={rules} onChange={save} />}
        <UndoRow only="removeRule" />
      </Card>
      <Card title={t("newRule")}>
        <form class="row new-rule" onSubmit={add}>
          <RuleFields rule={draft} onInput={setDraft} />
          <button type="submit" class="primary" disabled={!rules || !draft.contains.trim()}>
            {t("add")}
          </button>
        </form>
      </Card>
    </>
  );
}

function RuleList({ rules, onChange }: { rules: Rule[]; onChange(rules: Rule[]): void }) {
  const list = useRef<HTMLOListElement>(null);
  const [moved, setMoved] = useState<{ to: number; direction: "up" | "down" } | null>(null);

  // The focus goes with the rule, so that it can be moved again from the keyboard.
  useLayoutEffect(() => {
    if (moved)
      list.current?.children[moved.to]
        ?.querySelector<HTMLElement>(`[data-action=${moved.direction}]`)
        ?.focus();
  }, [moved]);

  function move(rule: Rule, from: number, direction: "up" | "down"): void {
    const to = from + (direction === "up" ? -1 : 1);
    if (!rules[to]) return;
    onChange(rules.toSpliced(from, 1).toSpliced(to, 0, rule));
    setMoved({ to, direction });
  }

  return (
    <ol ref={list} class="items">
      {rules.map((rule, index) => (
        <li key={index} class="row">
          <RuleFields rule={rule} onChange={(changed) => onChange(rules.with(index, changed))} />
          <span>
            {(["up", "down"] as const).map((direction) => (
              <Button
                key={direction}
                class="subtle"
                icon={direction}
                data-action={direction}
                title={t(`move_${direction}`)}
                aria-label={t(`move_${direction}`)}
                aria-disabled={index === (direction === "up" ? 0 : rules.length - 1)}
                onClick={() => move(rule, index, direction)}
              />
            ))}
            <Button
              class="subtle"
              icon="close"
              data-action="remove"
              title={t("remove")}
              aria-label={t("removeNamed", rule.contains)}
              onClick={() => onChange(rules.toSpliced(index, 1))}
            />
          </span>
        </li>
      ))}
    </ol>
  );
}
