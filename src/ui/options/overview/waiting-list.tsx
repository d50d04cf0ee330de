import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Target, Verdict } from "../../../background/api";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatDate } from "../../common/format";
import { t } from "../../common/i18n";
import { teach } from "../../common/teaching";
import { Reasons } from "../review/reasons";

interface ListProps {
  name: string;
  title: string;
  hint: string;
  count: number;
  countInTitle?: boolean;
  footer: ComponentChildren;
  children: ComponentChildren;
}

/** Messages that each wait for one click. An empty list takes no room. */
export function WaitingList({ name, title, hint, count, countInTitle, footer, children }: ListProps) {
  const list = useRef<HTMLUListElement>(null);
  const focusedRow = useRef(-1);

  // An answered row goes, and the keyboard goes on with the row that takes its place.
  useLayoutEffect(() => {
    const rows = list.current?.children;
    if (!rows || focusedRow.current < 0 || document.activeElement !== document.body) return;
    const next = rows[Math.min(focusedRow.current, rows.length - 1)];
    next?.querySelector("button")?.focus({ preventScroll: true });
  }, [count]);

  function noteFocus({ target }: FocusEvent): void {
    const rows = [...(list.current?.children ?? [])];
    focusedRow.current = rows.findIndex((row) => row.contains(target as Node));
  }

  if (count === 0) return null;
  return (
    <section class="card stack waiting" data-waiting={name}>
      <div>
        <h2>
          {title} {!countInTitle && <span class="count">{count.toLocaleString()}</span>}
        </h2>
        <p class="muted">{hint}</p>
      </div>
      <ul ref={list} class="items" onFocusIn={noteFocus}>
        {children}
      </ul>
      {footer && <div class="row">{footer}</div>}
    </section>
  );
}

interface RowProps {
  message: { sender: string; subject: string; time: number };
  target: Target;
  note: string;
  earlier?: Verdict;
  /** The answers. */
  children: ComponentChildren;
}

export function WaitingRow({
  message: { sender, subject, time },
  target,
  note,
  earlier,
  children,
}: RowProps) {
  const [explains, setExplains] = useState(false);
  const subjectId = useId();
  return (
    <li class="stack">
      <div class="row">
        <div class="grow wraps">
          <Button
            id={subjectId}
            class="subject"
            title={t("openMessage")}
            data-action="open"
            action={() => call("showMessage", { target })}
          >
            <span class="clip">{subject || t("noSubject")}</span>
          </Button>
          <div class="clip muted" title={sender}>
            {sender}
          </div>
          <small class="clip" title={note}>
            {[formatDate(time), note].filter(Boolean).join(" · ")}
          </small>
        </div>
        <fieldset class="row answers" aria-labelledby={subjectId}>
          {children}
          <Button
            class="quiet"
            icon={explains ? "up" : "down"}
            data-action="explain"
            aria-expanded={explains}
            onClick={() => setExplains(!explains)}
          >
            {t("why")}
          </Button>
        </fieldset>
      </div>
      {explains && <Reasons target={target} earlier={earlier} />}
    </li>
  );
}

export function GoodOrJunk({ target }: { target: Target }) {
  return (
    <>
      <Button icon="good" data-action="good" action={() => teach(target, "good")}>
        {t("menuGood")}
      </Button>
      <Button icon="junk" data-action="junk" action={() => teach(target, "junk")}>
        {t("menuJunk")}
      </Button>
    </>
  );
}
