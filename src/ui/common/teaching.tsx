import type { Bucket, Label, Outcome, Target, UndoDetails } from "../../background/api";
import { plural, t } from "../../texts/translate";
import { describeAction, describeFollowUp } from "../../texts/undoing";
import { Button } from "./button";
import { call } from "./client";
import { attempt, confirmation } from "./feedback";

export async function teach(target: Target, label: Label): Promise<string> {
  return confirmLesson(await call("teach", { target, label }), label);
}

export function confirmLesson(outcome: Outcome, label: Label): string {
  return confirmation(outcome, plural(`taught_${label}`, outcome.done));
}

export async function undo(): Promise<string> {
  const { undoDetails } = await call("status");
  return confirmation(
    await call("undo"),
    undoDetails ? t("undoneAction", describeAction(undoDetails)) : t("undone"),
  );
}

interface Props {
  /** Asked at the moment of teaching. */
  target(): Target;
  disabled?: boolean;
  onTaught?(): void;
}

/** In the order that the bar and the rows of the queue have. */
export function TeachButtons({ target, disabled, onTaught }: Props) {
  const action = (label: Label) => async () => {
    const said = await teach(target(), label);
    onTaught?.();
    return said;
  };
  return (
    <>
      <Button icon="good" data-action="good" disabled={disabled} action={action("good")}>
        {t("menuGood")}
      </Button>
      <Button icon="junk" data-action="junk" disabled={disabled} action={action("junk")}>
        {t("menuJunk")}
      </Button>
    </>
  );
}

/** A menu and a button, as a menu that acted by itself would teach at each arrow key. */
export function TeachBucket({ target, disabled, onTaught, buckets }: Props & { buckets: readonly Bucket[] }) {
  if (buckets.length === 0) return null;

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const chosen = new FormData(event.target as HTMLFormElement).get("bucket");
    const bucketId = chosen === "none" ? null : Number(chosen);
    void attempt(async () => {
      const outcome = await call("teachBucket", { target: target(), bucketId });
      const said = confirmation(
        outcome,
        plural(bucketId === null ? "taught_noBucket" : "taught_bucket", outcome.done),
      );
      onTaught?.();
      return said;
    });
  }

  return (
    <form class="teach-bucket" onSubmit={submit}>
      <select name="bucket" aria-label={t("bucket")} disabled={disabled}>
        {buckets.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
        <option value="none">{t("noBucket")}</option>
      </select>
      <button type="submit" data-action="bucket" disabled={disabled}>
        {t("menuBucket")}
      </button>
    </form>
  );
}

/** For an answer that was given where Chaff could not tell what else it did. */
export function LastFollowUp({ last }: { last: UndoDetails | null }) {
  const sentences = describeFollowUp(last?.also);
  if (!last || sentences.length === 0) return null;
  return <p class="muted last-follow-up">{t("lastAction", describeAction(last), sentences.join(" "))}</p>;
}

/** Names what it takes back, which may have been done to another message. */
export function UndoButton({ last }: { last: UndoDetails | null }) {
  const label = last ? t("undoAction", describeAction(last)) : t("undo");
  return (
    <Button
      icon="undo"
      data-action="undo"
      disabled={!last}
      class="undo"
      title={last ? [label, ...describeFollowUp(last.also)].join("\n") : undefined}
      action={undo}
    >
      <span class="clip">{label}</span>
    </Button>
  );
}
