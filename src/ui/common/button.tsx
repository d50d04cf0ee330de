import type { ButtonHTMLAttributes } from "preact";
import { useState } from "preact/hooks";
import { type Action, attempt } from "./feedback";
import { Icon, type IconName } from "./icon";

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon?: IconName;
  /** Starts inside the click, as a request for a permission must. Clicks are ignored until it ends. */
  action?: Action;
}

export function Button({ icon, action, children, ...attributes }: Props) {
  const [busy, setBusy] = useState(false);

  async function run(): Promise<void> {
    if (busy || !action) return;
    setBusy(true);
    await attempt(action);
    setBusy(false);
  }

  return (
    <button type="button" aria-busy={busy} onClick={run} {...attributes}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
