import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../../../texts/translate";

interface Props {
  title: string;
  hint?: string;
  children?: ComponentChildren;
}

export function Card({ title, hint, children }: Props) {
  return (
    <section class="card stack">
      <div>
        <h2>{title}</h2>
        {hint && <p class="muted">{hint}</p>}
      </div>
      {children}
    </section>
  );
}

/** `open` is for when something in it is in use. The user may close it all the same. */
export function Advanced({ open = false, children }: { open?: boolean; children: ComponentChildren }) {
  const details = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (open && details.current) details.current.open = true;
  }, [open]);
  return (
    <details ref={details} class="card advanced">
      <summary>{t("advanced")}</summary>
      <div class="stack roomy">{children}</div>
    </details>
  );
}
