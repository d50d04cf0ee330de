import type { ComponentChildren } from "preact";
import { t } from "../../common/i18n";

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

export function Advanced({ children }: { children: ComponentChildren }) {
  return (
    <details class="card advanced">
      <summary>{t("advanced")}</summary>
      <div class="stack roomy">{children}</div>
    </details>
  );
}
