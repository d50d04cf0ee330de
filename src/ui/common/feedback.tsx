import { useEffect, useState } from "preact/hooks";
import type { Outcome } from "../../background/api";
import { t } from "../../texts/translate";
import { describeFollowUp } from "../../texts/undoing";
import { CallError, failureOf } from "./client";
import { Icon } from "./icon";
import { describeFailure } from "./wording";

/** Something the user asked for. If it gives a sentence, that is shown as its confirmation. */
export type Action = () => Promise<unknown>;

interface Note {
  tone: "done" | "problem";
  text: string;
}

const CONFIRMATION_MS = 6000;
let show: (note: Note | null) => void = () => {};

/** Runs an action, shows how it went in the page's `Feedback`, and says whether it went through. */
export async function attempt(action: Action): Promise<boolean> {
  show(null);
  try {
    const text = await action();
    if (text && typeof text === "string") show({ tone: "done", text });
    return true;
  } catch (error) {
    const achieved = error instanceof CallError ? error.achieved : [];
    show({ tone: "problem", text: [...achieved, describeFailure(failureOf(error))].join(" ") });
    return false;
  }
}

/** `sentence` says what was done. Throws the first failure along with it, so that neither passes unseen. */
export function confirmation({ done, moved, also, failures: [failure] }: Outcome, sentence = ""): string {
  const sentences = [
    sentence,
    moved ? t("movedSome", moved.done, moved.of) : "",
    ...describeFollowUp(also),
  ].filter(Boolean);
  if (failure) throw new CallError(failure, done > 0 ? sentences : []);
  return sentences.join(" ");
}

/** Confirmations go by themselves. Problems stay until they are closed or the next action starts. */
export function Feedback() {
  const [note, setNote] = useState<Note | null>(null);
  show = setNote;
  useEffect(() => {
    if (note?.tone !== "done") return;
    const timer = setTimeout(() => setNote(null), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [note]);

  return (
    <div class="feedback" role="status">
      {note && (
        <div class={`notice ${note.tone}`}>
          <Icon name={note.tone} />
          <p>{note.text}</p>
          <button type="button" class="subtle" aria-label={t("close")} onClick={() => setNote(null)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
