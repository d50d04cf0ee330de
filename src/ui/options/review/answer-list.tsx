import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Target, Verdict } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { TeachBucket, TeachButtons, teach } from "../../common/teaching";
import { useApp } from "../app-state";
import { RowList, type RowListProps } from "../list/row-list";
import { Reasons } from "./reasons";

interface Props<Row, Key> extends RowListProps<Row, Key> {
  targetOf(keys: Key[]): Target;
  /** Of a row's messages, the one that is opened or explained. */
  firstOf(key: Key): Target;
  verdictOf(row: Row): Verdict | undefined;
  buttons: ComponentChildren;
  /** Leaves opening and the reasons to the rows and the keys. */
  isBrief?: boolean;
  tally: string;
}

/** A list of mail that the user can answer for, with its buttons above it and a row's reasons below. */
export function AnswerList<Row extends { subject: string }, Key>(props: Props<Row, Key>) {
  const { rows, selection, targetOf, firstOf } = props;
  const { buckets } = useApp();
  const [explains, setExplains] = useState(false);
  const toggleReasons = () => setExplains(!explains);
  const { size } = selection.keys;
  const current = rows.at(selection.cursor);
  const teaching = { target: () => targetOf(selection.take()), disabled: size === 0 };
  const open = async () =>
    size === 1 && call("showMessage", { target: firstOf([...selection.keys][0] as Key) });
  const shortcuts = {
    j: () => size > 0 && attempt(() => teach(teaching.target(), "junk")),
    k: () => size > 0 && attempt(() => teach(teaching.target(), "good")),
    enter: () => attempt(open),
    "?": toggleReasons,
    ...props.shortcuts,
  };

  return (
    <>
      <div class="row">
        <TeachButtons {...teaching} />
        <TeachBucket {...teaching} buckets={buckets} />
        {!props.isBrief && (
          <>
            <Button data-action="open" disabled={size !== 1} action={open}>
              {t("openMessage")}
            </Button>
            <Button icon="info" data-action="explain" aria-expanded={explains} onClick={toggleReasons}>
              {t("why")}
            </Button>
            <span class="grow" />
          </>
        )}
        {props.buttons}
      </div>
      <RowList {...props} shortcuts={shortcuts} onAskWhy={() => setExplains(true)} />
      {explains && (
        <section class="card row-reasons" aria-label={t("page_reasons")}>
          <div class="row">
            <h2 class="grow clip">
              {current ? current.subject || t("noSubject") : t("error_nothingSelected", "")}
            </h2>
            <Button class="subtle" icon="close" aria-label={t("close")} onClick={toggleReasons} />
          </div>
          {current && <Reasons target={firstOf(rows.keyOf(current))} earlier={props.verdictOf(current)} />}
        </section>
      )}
      <div class="row muted">
        <span class="grow tally">{props.tally}</span>
        <span>{t("historyKeys")}</span>
      </div>
    </>
  );
}
