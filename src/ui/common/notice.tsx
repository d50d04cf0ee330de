import type { ComponentChildren } from "preact";
import type { Failure } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "./button";
import { Icon, type IconName } from "./icon";
import type { Loaded } from "./use-load";
import { describeFailure } from "./wording";

interface NoticeProps {
  tone: "info" | "done" | "problem";
  children: ComponentChildren;
}

export function Notice({ tone, children }: NoticeProps) {
  return (
    <div class={`notice ${tone}`} role={tone === "problem" ? "alert" : "status"}>
      <Icon name={tone} />
      <div class="stack tight grow">{children}</div>
    </div>
  );
}

const MOST_FAILURES_SHOWN = 5;

export function Failures({ failures }: { failures: readonly Failure[] }) {
  const sentences = [...new Set(failures.map(describeFailure))];
  if (sentences.length === 0) return null;
  return (
    <Notice tone="problem">
      {sentences.slice(0, MOST_FAILURES_SHOWN).map((sentence) => (
        <p key={sentence}>{sentence}</p>
      ))}
      {sentences.length > MOST_FAILURES_SHOWN && (
        <p>{t("andMore", sentences.length - MOST_FAILURES_SHOWN)}</p>
      )}
    </Notice>
  );
}

/** Says why one of these loads failed, if any did, and offers to try again. */
export function LoadFailure({ of }: { of: readonly Omit<Loaded<unknown>, "value">[] }) {
  const failure = of.find((loaded) => loaded.failure)?.failure;
  if (!failure) return null;
  return (
    <Notice tone="problem">
      <p>{describeFailure(failure)}</p>
      <div class="row">
        <Button action={() => Promise.all(of.map((loaded) => loaded.reload()))}>{t("retry")}</Button>
      </div>
    </Notice>
  );
}

export function Empty({ icon, children }: { icon: IconName; children: ComponentChildren }) {
  return (
    <div class="empty">
      <Icon name={icon} />
      <p>{children}</p>
    </div>
  );
}
