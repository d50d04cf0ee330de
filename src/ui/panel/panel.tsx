import { useState } from "preact/hooks";
import type { Bucket, Explanation } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "../common/button";
import { call } from "../common/client";
import { Feedback } from "../common/feedback";
import { Empty, LoadFailure } from "../common/notice";
import { TeachBucket, TeachButtons, UndoButton } from "../common/teaching";
import { useLoad } from "../common/use-load";
import { BucketChances } from "./bucket-chances";
import { AllClues, Findings } from "./clues";
import { SenderButtons } from "./sender-buttons";
import { Summary } from "./summary";

/** Teaching may move the message. The panel then closes, or its buttons would act on the next one. */
const teaching = { target: () => "displayed" as const, onTaught: () => window.close() };

export function Panel() {
  const explanation = useLoad(
    () => call("explain", { target: "displayed" }),
    ["history", "lists", "buckets", "database"],
  );
  const buckets = useLoad(() => call("buckets"), ["buckets"]);
  const status = useLoad(() => call("status"), ["status"]);
  const [showsAll, setShowsAll] = useState(false);
  const { value } = explanation;
  const toggleAll = () => setShowsAll(!showsAll);

  return (
    <main class="flyout stack">
      <LoadFailure of={[explanation, buckets, status]} />
      {value === null && <Empty icon="review">{t("panelNoMessage")}</Empty>}
      {value && <Summary explanation={value} buckets={buckets.value ?? []} />}
      {/* Not before the summary, which would push the buttons away from under the pointer. */}
      {(value || explanation.failure) && (
        <div class="row teach">
          <TeachButtons {...teaching} />
        </div>
      )}
      {value &&
        (showsAll ? (
          <AllClues evidence={value.evidence} />
        ) : (
          <Details explanation={value} buckets={buckets.value ?? []} />
        ))}
      <footer class="row">
        <UndoButton last={status.value?.undoDetails ?? null} />
        {value && value.evidence.length > 0 && (
          <Button class="subtle" data-action="clues" icon={showsAll ? "up" : "down"} onClick={toggleAll}>
            {showsAll ? t("fewerClues") : t("allClues", value.evidence.length)}
          </Button>
        )}
      </footer>
      <Feedback />
    </main>
  );
}

function Details({ explanation, buckets }: { explanation: Explanation; buckets: readonly Bucket[] }) {
  const { findings, sender, listed } = explanation;
  const showsBuckets = buckets.length > 0 && explanation.verdict !== "junk";

  return (
    <>
      <Findings findings={findings} />
      {showsBuckets && (
        <section class="stack tight">
          <h2>{t("page_buckets")}</h2>
          {buckets.some(({ kind }) => kind) && (
            <p class="muted kind">
              {t(explanation.filedBy === "sender" ? "filedBySender" : `kindReason_${explanation.kindReason}`)}
            </p>
          )}
          {explanation.buckets.length > 0 && (
            <BucketChances chances={explanation.buckets} buckets={buckets} />
          )}
          <TeachBucket {...teaching} buckets={buckets} />
        </section>
      )}
      {sender && <SenderButtons sender={sender} listed={listed} />}
    </>
  );
}
