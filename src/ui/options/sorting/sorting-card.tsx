// The way to a sorted inbox: the offer, then clearing what lies there, then Undo.
import { useState } from "preact/hooks";
import type { Failure, InboxOffer, Job } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Failures, LoadFailure, Notice } from "../../common/notice";
import { UndoButton } from "../../common/teaching";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { Card } from "../parts/card";
import { JobView, useIsBusy } from "../parts/job";
import { KINDS } from "./kinds";
import { OfferedSenders } from "./offered-senders";
import { StartSorting } from "./start-sorting";
import "./sorting.css";

const DECLINED = "sortingDeclined";

/** For pages about something else. It shows until the user has taken or declined it, and only if there is mail to sort. */
export function SortingOffer() {
  const isSorting = useApp().buckets.some(({ kind }) => kind);
  const [isOpen, setOpen] = useState(!isSorting && localStorage.getItem(DECLINED) === null);
  function decline(): void {
    localStorage.setItem(DECLINED, "");
    setOpen(false);
  }
  return isOpen ? <SortingCard onDecline={decline} /> : null;
}

export function SortingCard({ onDecline }: { onDecline?(): void }) {
  const { buckets, status } = useApp();
  const busy = useIsBusy();
  const isCleared = !busy && status.undo?.action === "sort";
  const survey = useLoad(async () => (isCleared ? undefined : call("inboxOffer")), ["status"], [isCleared]);
  const { offer = null, progress = null } = survey.value ?? {};
  const isOn = KINDS.every((kind) => buckets.some((bucket) => bucket.kind === kind));
  const isClearing = busy && status.job?.kind === "sort";
  const count = offer ? sortable(offer) : 0;
  if (onDecline && !isOn && count === 0 && (offer || progress === null)) return null;

  return (
    <div class="sorting">
      <Card title={t("calmInbox")}>
        <LoadFailure of={[survey]} />
        {isClearing || isCleared ? (
          <Cleared />
        ) : offer ? (
          <>
            <p class="headline">
              {t(offer.isEstimate ? "sortingAbout" : "sortingFigures", count, offer.total)}
            </p>
            <OfferedSenders offer={offer} />
          </>
        ) : (
          <>
            <p class="muted">{t(busy ? "sortingWaits" : "sortingLooks")}</p>
            <progress aria-label={t("sortingLooks")} value={progress || undefined} />
          </>
        )}
        {!isOn && <StartSorting onDecline={onDecline} />}
        {isOn && !isClearing && !isCleared && (
          <>
            <Notice tone="done">
              <p>{t("sortingIsOn")}</p>
            </Notice>
            {status.job?.kind === "sort" && <Failures failures={failuresOf(status.job)} />}
            <div class="row">
              <Button
                class="primary"
                data-action="clear-inbox"
                disabled={busy}
                action={() => call("sortInbox")}
              >
                {t("sortingClear")}
              </Button>
              <span class="grow wraps muted">{t("sortingClearHint")}</span>
            </div>
          </>
        )}
      </Card>
    </div>
  );
}

function sortable({ counts }: InboxOffer): number {
  return counts.newsletter + counts.notification;
}

function failuresOf({ failure, result }: Job): Failure[] {
  return failure ? [failure] : (result?.failures ?? []);
}

/** Also after Cancel, since the mail that was sorted by then stays so. */
function Cleared() {
  const { job, undoDetails } = useApp().status;
  if (job?.state === "running") return <JobView kinds={[]}>{() => null}</JobView>;
  return (
    <>
      <Notice tone="done">
        <p>{plural("sortingCleared", undoDetails?.count ?? 0)}</p>
        <p>{t("sortingCorrectHint")}</p>
      </Notice>
      {job?.kind === "sort" && <Failures failures={failuresOf(job)} />}
      <div class="row">
        <UndoButton last={undoDetails} />
        <a href="#newsletters">{t("sortingToNewsletters")}</a>
      </div>
    </>
  );
}

export function SortingLink() {
  const isOn = useApp().buckets.some(({ kind }) => kind);
  return (
    <a href="#sorting" data-action="sorting">
      {t("opensDialog", t(isOn ? "sortingClear" : "sortingStart"))}
    </a>
  );
}
