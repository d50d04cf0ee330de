import type { QueueRow } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatDate, formatDayOf } from "../../common/format";
import { teach } from "../../common/teaching";
import { describeReason } from "../../common/wording";
import { useApp } from "../app-state";
import { accountNames } from "../parts/folders";
import { SenderLine } from "../parts/sender-line";

/** Its buttons are for the mouse. The keyboard has the list's keys, and the buttons above it. */
export function QueueCells({ row }: { row: QueueRow }) {
  const { accounts } = useApp();
  const { keys, kind, subject, senders, time, folderIds } = row;
  const target = { queued: keys };
  const date =
    new Date(time).getFullYear() === new Date().getFullYear() ? formatDayOf(time) : formatDate(time);
  const note = [...accountNames(accounts, folderIds), date, whyOf(row)].join(" · ");
  return (
    <>
      <div>
        <div class="title">
          <Button
            class="subject"
            tabIndex={-1}
            title={t("openMessage")}
            data-action="open"
            action={() => call("showMessage", { target: { queued: keys.slice(0, 1) } })}
          >
            <span class="clip">{subject || t("noSubject")}</span>
          </Button>
          {keys.length > 1 && <span class="count copies">{plural("nearCopies", keys.length)}</span>}
        </div>
        <SenderLine senders={senders} />
        <small class="clip" title={note}>
          <b class={kind === "unsure" ? "unsure" : kind === "misfiled-good" ? "junk" : "good"}>
            {t(TITLES[kind])}
          </b>{" "}
          · {note}
        </small>
      </div>
      <div class="answers">
        <Button
          icon="good"
          tabIndex={-1}
          title={t("menuGood")}
          data-action="good"
          action={() => teach(target, "good")}
        >
          <span>{t("menuGood")}</span>
        </Button>
        {kind === "maybe-not-junk" ? (
          <Button
            icon="close"
            tabIndex={-1}
            title={t("dismiss")}
            data-action="dismiss"
            action={() => dismiss(keys)}
          >
            <span>{t("dismiss")}</span>
          </Button>
        ) : (
          <Button
            icon="junk"
            tabIndex={-1}
            title={t("menuJunk")}
            data-action="junk"
            action={() => teach(target, "junk")}
          >
            <span>{t("menuJunk")}</span>
          </Button>
        )}
      </div>
    </>
  );
}

export async function dismiss(keys: string[]): Promise<string> {
  await call("dismissQueued", { keys });
  return t("dismissed");
}

const TITLES = {
  "maybe-not-junk": "maybeNotJunk",
  "misfiled-junk": "maybeNotJunk",
  unsure: "verdict_unsure",
  "misfiled-good": "maybeJunk",
} as const;

function whyOf({ kind, rating, reason }: QueueRow): string {
  if (reason?.kind === "maybeRescued") return describeReason({ verdict: "unsure", reason });
  if (kind === "unsure") return rating === null ? t("reason_signs", "").trim() : t("buttonRating", rating);
  if (reason === null) return t("leftOutOfTraining");
  return reason.kind === "model" ? t("looksGood") : describeReason({ verdict: "good", reason });
}
