import { useState } from "preact/hooks";
import type { QueueKind, QueueRow } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { Empty } from "../../common/notice";
import { TeachBucket, TeachButtons, teachingKeys } from "../../common/teaching";
import { useApp } from "../app-state";
import { RowList } from "../list/row-list";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { RowReasons } from "../review/row-reasons";
import { dismiss, QueueCells } from "./queue-cells";
import "./queue.css";

interface Props {
  kinds?: QueueKind[];
  search?: string;
  /** In a card, the list is only as tall as its first rows. Otherwise it fills the page. */
  inCard?: boolean;
}

/** A row is named by all its messages, so that a copy which has just come never gets an answer unseen. */
const keyOf = ({ keys }: QueueRow): string => keys.join(" ");
const messagesIn = (rowKeys: Iterable<string>): string[] => [...rowKeys].flatMap((key) => key.split(" "));

/** The questions that wait for the user, wherever they are shown. */
export function Queue({ kinds, search = "", inCard = false }: Props) {
  const { buckets } = useApp();
  const [explains, setExplains] = useState(false);
  const toggleReasons = () => setExplains(!explains);
  const rows = useRows({
    load: (span) => call("queue", { kinds, search, ...span }),
    keyOf,
    topics: ["history", "database"],
    query: search,
  });
  const selection = useSelection(rows);
  const selected = selection.keys.size;
  const teaching = { target: () => ({ queued: messagesIn(selection.take()) }), disabled: selected === 0 };
  const current = rows.at(selection.cursor);
  const canDismiss = [...selection.keys].some((key) => rows.at(rows.indexOf(key))?.kind !== "unsure");

  const open = async () =>
    selected === 1 && call("showMessage", { target: { queued: messagesIn(selection.keys).slice(0, 1) } });
  const dismissSelected = async () => canDismiss && dismiss(messagesIn(selection.take()));

  return (
    <>
      <div class="row">
        <TeachButtons {...teaching} />
        <TeachBucket {...teaching} buckets={buckets} />
        <Button data-action="dismiss" disabled={!canDismiss} action={dismissSelected}>
          {t("dismiss")}
        </Button>
        {!inCard && (
          <>
            <Button data-action="open" disabled={selected !== 1} action={open}>
              {t("openMessage")}
            </Button>
            <Button icon="info" data-action="explain" aria-expanded={explains} onClick={toggleReasons}>
              {t("why")}
            </Button>
          </>
        )}
      </div>
      <RowList
        label={t("show_waiting")}
        layout={inCard ? "queue short" : "queue"}
        lines={3}
        heads={[]}
        rows={rows}
        selection={selection}
        shortcuts={{
          ...teachingKeys(teaching),
          delete: () => attempt(dismissSelected),
          enter: () => attempt(open),
          "?": toggleReasons,
        }}
        attributesOf={({ kind }) => ({ "data-waiting": kind })}
        onAskWhy={() => setExplains(true)}
        empty={<Empty icon="done">{t(search ? "nothingFound" : "allClear")}</Empty>}
      >
        {(row) => <QueueCells row={row} />}
      </RowList>
      {explains && (
        <RowReasons
          row={
            current && {
              subject: current.subject,
              target: { queued: current.keys.slice(0, 1) },
              earlier: current.kind === "unsure" ? "unsure" : undefined,
            }
          }
          onClose={toggleReasons}
        />
      )}
      <div class="row muted">
        <span class="grow tally">
          {selected > 1
            ? plural("selectedMessages", messagesIn(selection.keys).length)
            : plural("questions", rows.total ?? 0)}
        </span>
        <span>{t("historyKeys")}</span>
      </div>
    </>
  );
}
