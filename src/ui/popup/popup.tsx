import type { Status } from "../../background/api";
import { plural, t } from "../../texts/translate";
import { Button } from "../common/button";
import { call } from "../common/client";
import { hasProblem } from "../common/database-problem";
import { Feedback } from "../common/feedback";
import { Figures } from "../common/figures";
import { LoadFailure, Notice } from "../common/notice";
import { OldMail } from "../common/old-mail";
import { openOptions } from "../common/open-options";
import { Problems } from "../common/problems";
import { LastFollowUp, TeachBucket, TeachButtons, UndoButton } from "../common/teaching";
import { useLoad } from "../common/use-load";
import { describeStage, isReady } from "../common/wording";

export function Popup() {
  const status = useLoad(() => call("status"), ["status", "settings"]);
  const selection = useLoad(() => call("selection"), ["status"]);
  const buckets = useLoad(() => call("buckets"), ["buckets"]);
  const { selected = 0, displayed = false } = selection.value ?? {};
  const count = selected || Number(displayed);
  const teaching = { target: () => (selected ? "selected" : "displayed"), disabled: count === 0 } as const;

  if (status.value && hasProblem(status.value, "storeDamaged")) {
    return (
      <main class="flyout stack">
        <Problems problems={status.value.problems} />
        <Feedback />
      </main>
    );
  }
  return (
    <main class="flyout stack">
      <h1 class="for-screen-readers">{t("extensionName")}</h1>
      <LoadFailure of={[status, selection, buckets]} />
      <section class="stack tight">
        <h2>{count === 0 ? t("popupSelectHint") : plural("selectedMessages", count)}</h2>
        <div class="row teach">
          <TeachButtons {...teaching} />
        </div>
        <TeachBucket {...teaching} buckets={buckets.value ?? []} />
      </section>
      {status.value && <Today status={status.value} />}
      <Feedback />
    </main>
  );
}

function Today({ status }: { status: Status }) {
  const { paused, today, waiting } = status;
  return (
    <>
      <Problems problems={status.problems} />
      <OldMail oldMail={status.oldMail} showPreview={() => openOptions("preview")} />
      <Readiness status={status} />
      <section class="stack tight">
        <h2>{t("today")}</h2>
        <Figures
          figures={(["good", "unsure", "junk"] as const).map((tone) => ({
            label: t(`verdict_${tone}`),
            value: today[tone],
            tone,
          }))}
        />
      </section>
      {waiting > 0 ? (
        <Button
          class="primary"
          icon="unsure"
          data-action="review"
          action={() => openOptions("history?show=waiting")}
        >
          {plural("reviewWaiting", waiting)}
        </Button>
      ) : (
        <Button icon="review" data-action="review" action={() => openOptions("history")}>
          {t("reviewDecisions")}
        </Button>
      )}
      <Button icon="overview" data-action="overview" action={() => openOptions("overview")}>
        {t("page_overview")}
      </Button>
      <LastFollowUp last={status.undoDetails} />
      <footer class="row">
        <UndoButton last={status.undoDetails} />
        <Button
          icon={paused ? "start" : "pause"}
          data-action="pause"
          action={() => call("changeSettings", { paused: !paused })}
        >
          {t(paused ? "resume" : "pause")}
        </Button>
        <Button
          class="subtle"
          icon="settings"
          data-action="settings"
          title={t("page_settings")}
          aria-label={t("page_settings")}
          action={() => openOptions("settings")}
        />
      </footer>
    </>
  );
}

function Readiness({ status }: { status: Status }) {
  if (status.paused) {
    return (
      <Notice tone="info">
        <p>{t("pausedNotice")}</p>
      </Notice>
    );
  }
  if (isReady(status)) {
    return (
      <Notice tone={status.stage === "moving" ? "done" : "info"}>
        <p>{describeStage(status)}</p>
      </Notice>
    );
  }
  const taught = status.taught.good + status.taught.junk;
  return (
    <Notice tone="info">
      <p>{describeStage(status)}</p>
      <progress
        aria-label={t("page_training")}
        value={taught}
        max={taught + status.needed.good + status.needed.junk}
      />
      <div class="row">
        <Button action={() => openOptions("welcome")}>{t("page_welcome")}</Button>
      </div>
    </Notice>
  );
}
