import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Failure } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { failureOf } from "../../common/client";
import { type Action, attempt } from "../../common/feedback";
import { Failures } from "../../common/notice";

interface Props {
  title: string;
  /** The words on the button that runs `action`. The dialog stays open, with the reason, if that fails. */
  confirm: string;
  action: Action;
  destructive?: boolean;
  disabled?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, confirm, action, destructive, disabled, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<Failure | null>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    await attempt(async () => {
      try {
        const confirmation = await action();
        dialog.current?.close();
        return confirmation;
      } catch (error) {
        if (!dialog.current?.open) throw error;
        return setFailure(failureOf(error));
      }
    });
    setBusy(false);
  }

  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <h2 id={titleId}>{title}</h2>
        {children}
        {failure && <Failures failures={[failure]} />}
        <div class="row end">
          <Button data-action="cancel" onClick={() => dialog.current?.close()}>
            {t("cancel")}
          </Button>
          <button
            type="submit"
            class={destructive ? "primary problem" : "primary"}
            disabled={disabled}
            aria-busy={busy}
          >
            {confirm}
          </button>
        </div>
      </form>
    </dialog>
  );
}

interface ConfirmProps {
  label: string;
  /** What will be lost. */
  warning: string;
  name: string;
  action: Action;
  disabled?: boolean;
}

/** A button that asks before it does something that is hard to take back. */
export function ConfirmButton({ label, warning, name, action, disabled }: ConfirmProps) {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <Button data-action={name} disabled={disabled} onClick={() => setAsking(true)}>
        {t("opensDialog", label)}
      </Button>
      {asking && (
        <Dialog title={label} confirm={label} action={action} destructive onClose={() => setAsking(false)}>
          <p>{warning}</p>
        </Dialog>
      )}
    </>
  );
}
