import { useEffect, useRef, useState } from "preact/hooks";
import type { BlockOffer, Outcome } from "../../background/api";
import { plural, t } from "../../texts/translate";
import { Button } from "../common/button";
import { call } from "../common/client";
import { Feedback } from "../common/feedback";
import { Failures, LoadFailure, Notice } from "../common/notice";
import { UndoButton } from "../common/teaching";
import { useLoad } from "../common/use-load";
import { Choice } from "../options/parts/fields";

type BlockChoice = BlockOffer["choices"][number];
type Blocked = Outcome & { pattern: string };

export function BlockDialog({ messageId }: { messageId: number }) {
  const offer = useLoad(() => call("blockOffer", { target: { messageIds: [messageId] } }), []);
  const [blocked, setBlocked] = useState<Blocked | null>(null);
  return (
    <main class="stack">
      <h1>{t("blockTitle")}</h1>
      <LoadFailure of={[offer]} />
      {!offer.value && !offer.failure && <progress aria-label={t("blockTitle")} />}
      {offer.value && (
        <div>
          <p class="clip">{offer.value.sender}</p>
          <p class="clip muted">{offer.value.subject || t("noSubject")}</p>
        </div>
      )}
      {blocked ? (
        <Receipt blocked={blocked} />
      ) : (
        offer.value && <Choices offer={offer.value} onBlocked={setBlocked} />
      )}
    </main>
  );
}

function Choices({
  offer: { choices, goodMail, address, carrier },
  onBlocked,
}: {
  offer: BlockOffer;
  onBlocked(blocked: Blocked): void;
}) {
  const [chosen, setChosen] = useState(choices.find(({ caution }) => !caution) ?? choices[0]);
  useEffect(() => document.querySelector<HTMLElement>(":checked")?.focus(), []);
  const [clearsIt, setClearsIt] = useState<boolean>();
  const patterns = choices.map((choice) => choice.pattern);
  const counts = useLoad(() => call("countInInbox", { patterns, carrier }), []);
  if (!chosen) return <p class="muted">{t("nothingToBlock")}</p>;
  const { pattern, caution, goodHit } = chosen;
  const inInbox = counts.value?.[choices.indexOf(chosen)] ?? 0;
  // Good mail is moved only if the user ticks that.
  const clearInbox = inInbox > 0 && (clearsIt ?? (goodHit === 0 && !caution));

  return (
    <>
      <fieldset class="stack" aria-label={t("blockTitle")}>
        {choices.map((choice) => (
          <Choice
            key={choice.pattern}
            type="radio"
            name="choice"
            value={choice.kind}
            label={labelOf(choice)}
            hint={
              choice.goodHit > 0 ? t("blockHits", choice.goodHit, goodMail) : t("blockHitsNone", goodMail)
            }
            checked={choice === chosen}
            onChange={() => setChosen(choice)}
          />
        ))}
      </fieldset>
      {caution && (
        <Notice tone="problem">
          <p>{t(`blockCaution_${caution}`)}</p>
        </Notice>
      )}
      <footer class="stack">
        <LoadFailure of={[counts]} />
        {!counts.value && !counts.failure && <progress aria-label={t("blockTitle")} />}
        {inInbox > 0 && (
          <Choice
            name="clearInbox"
            label={plural("blockClear", inInbox)}
            checked={clearInbox}
            onChange={setClearsIt}
          />
        )}
        <Feedback />
        <div class="row">
          <Button data-action="cancel" onClick={() => window.close()}>
            {t("cancel")}
          </Button>
          <Button
            class={caution ? "primary problem" : "primary"}
            data-action="block"
            disabled={!counts.value}
            action={async () =>
              onBlocked({ ...(await call("block", { pattern, address, carrier, clearInbox })), pattern })
            }
          >
            {t(caution ? "blockAnyway" : "block")}
          </Button>
        </div>
      </footer>
    </>
  );
}

function Receipt({ blocked: { pattern, also, failures } }: { blocked: Blocked }) {
  const last = useLoad(() => call("status"), ["status"]).value?.undoDetails;
  const isLast = last?.action === "list" && last.about === pattern;
  // Blocking a sender again leaves Undo to an earlier action, or to none.
  const wasLast = useRef(false);
  wasLast.current ||= isLast;
  return (
    <>
      {!(wasLast.current && last === null) && (
        <Notice tone="done">
          <p>{t("blocked", pattern)}</p>
          {also && <p>{plural("blockCleared", also.moved)}</p>}
        </Notice>
      )}
      <Failures failures={failures} />
      <footer class="stack">
        <Feedback />
        <div class="row">
          {isLast && <UndoButton last={last} />}
          <Button class="primary" data-action="close" onClick={() => window.close()}>
            {t("close")}
          </Button>
        </div>
      </footer>
    </>
  );
}

function labelOf({ kind, pattern }: BlockChoice): string {
  return t(`blockKind_${kind}`, kind === "address" ? pattern : pattern.replace(/^(?:@\*\.|@|name:)/, ""));
}
