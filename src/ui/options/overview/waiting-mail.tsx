import { useState } from "preact/hooks";
import type { HistoryEntry, MaybeNotJunk, Page } from "../../../background/api";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { plural, t } from "../../common/i18n";
import { teach } from "../../common/teaching";
import { describeReason } from "../../common/wording";
import { GoodOrJunk, WaitingList, WaitingRow } from "./waiting-list";

const FIRST_SHOWN = 8;

export function MaybeNotJunkMail({ entries }: { entries: readonly MaybeNotJunk[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? entries : entries.slice(0, FIRST_SHOWN);
  const more = shown.length < entries.length && (
    <Button onClick={() => setShowsAll(true)}>{t("showAll", entries.length)}</Button>
  );
  return (
    <WaitingList
      name="maybe-not-junk"
      title={t("maybeNotJunk")}
      hint={t("maybeNotJunkHint")}
      count={entries.length}
      footer={more}
    >
      {shown.map((entry) => {
        const identities = [entry.identity];
        const target = { maybeNotJunk: identities };
        const why =
          entry.reason.kind === "model" ? t("looksGood") : describeReason({ ...entry, verdict: "good" });
        return (
          <WaitingRow key={entry.identity} message={entry} target={target} note={why}>
            <Button icon="good" data-action="good" action={() => teach(target, "good")}>
              {t("menuGood")}
            </Button>
            <Button data-action="dismiss" action={() => call("dismissMaybeNotJunk", { identities })}>
              {t("dismiss")}
            </Button>
          </WaitingRow>
        );
      })}
    </WaitingList>
  );
}

export function UnsureMail({ page: { total, rows } }: { page: Page<HistoryEntry> }) {
  const more = rows.length < total && (
    <a class="button" href="#history?show=waiting">
      {plural("reviewUnsure", total)}
    </a>
  );
  return (
    <WaitingList name="unsure" title={t("unsureMail")} hint={t("unsureMailHint")} count={total} footer={more}>
      {rows.map((entry) => {
        const target = { historyIds: [entry.id] };
        const note = entry.rating === null ? "" : t("buttonRating", entry.rating);
        return (
          <WaitingRow key={entry.id} message={entry} target={target} note={note} earlier="unsure">
            <GoodOrJunk target={target} />
          </WaitingRow>
        );
      })}
    </WaitingList>
  );
}
