import { useState } from "preact/hooks";
import type { Explanation, Target, Verdict } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { LoadFailure } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { isJudged } from "../../common/wording";
import { BucketChances } from "../../panel/bucket-chances";
import { AllClues, Findings } from "../../panel/clues";
import { Summary } from "../../panel/summary";
import { useApp } from "../app-state";
import "../../panel/explanation.css";
import "./reasons.css";

interface Props {
  target: Target;
  /** The verdict that the message got when it came. */
  earlier?: Verdict;
}

/** A message's full reasons. Only hashes are stored, so the message is read again and rated as of now. */
export function Reasons({ target, earlier }: Props) {
  const key = JSON.stringify(target);
  const loaded = useLoad(
    async () => ({ key, explanation: await call("explain", { target }) }),
    ["lists", "buckets", "database"],
    [key],
  );
  const isCurrent = loaded.value?.key === key && !loaded.failure;
  const explanation = isCurrent ? loaded.value?.explanation : undefined;
  return (
    <div class="reasons stack" aria-busy={!isCurrent && !loaded.failure}>
      {loaded.failure?.code === "messageMissing" ? (
        <p class="muted">{t("reasonsGone")}</p>
      ) : (
        <LoadFailure of={[loaded]} />
      )}
      {explanation && <Explained explanation={explanation} earlier={earlier} />}
    </div>
  );
}

/** Stands in for the message's panel where the user has taken its button off the toolbar. */
export function ReasonsPage({ params }: { params: URLSearchParams }) {
  return (
    <section class="card">
      <Reasons target={{ messageIds: [Number(params.get("message"))] }} />
    </section>
  );
}

function Explained({ explanation, earlier }: { explanation: Explanation; earlier: Verdict | undefined }) {
  const { buckets } = useApp();
  const [showsAll, setShowsAll] = useState(false);
  const { evidence, verdict, reason } = explanation;
  const hasChanged = earlier !== undefined && earlier !== verdict && isJudged(reason);
  return (
    <>
      <div class="columns">
        <div class="stack tight">
          <Summary explanation={explanation} buckets={buckets} heading="h3" />
          {hasChanged && <p class="muted">{t("reasonsChanged", t(`verdict_${earlier}`))}</p>}
          {buckets.length > 0 && verdict !== "junk" && (
            <section>
              <h2>{t("page_buckets")}</h2>
              <BucketChances chances={explanation.buckets} buckets={buckets} />
            </section>
          )}
        </div>
        <Findings findings={explanation.findings} />
      </div>
      {evidence.length > 0 && (
        <div class="row">
          <Button
            class="subtle"
            data-action="clues"
            icon={showsAll ? "up" : "down"}
            aria-expanded={showsAll}
            onClick={() => setShowsAll(!showsAll)}
          >
            {t("allClues", evidence.length)}
          </Button>
        </div>
      )}
      {showsAll && <AllClues evidence={evidence} />}
    </>
  );
}
