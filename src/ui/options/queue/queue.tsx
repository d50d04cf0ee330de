import type { QueueKind, QueueRow } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { Empty } from "../../common/notice";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { AnswerList } from "../review/answer-list";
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
  const rows = useRows({
    load: (span) => call("queue", { kinds, search, ...span }),
    keyOf,
    topics: ["history", "database"],
    query: search,
  });
  const selection = useSelection(rows);
  const canDismiss = [...selection.keys].some((key) => rows.at(rows.indexOf(key))?.kind !== "unsure");
  const dismissSelected = async () => canDismiss && dismiss(messagesIn(selection.take()));

  return (
    <AnswerList
      label={t("show_waiting")}
      layout={inCard ? "queue short" : "queue"}
      isBrief={inCard}
      lines={3}
      heads={[]}
      rows={rows}
      selection={selection}
      targetOf={(keys) => ({ queued: messagesIn(keys) })}
      firstOf={(key) => ({ queued: messagesIn([key]).slice(0, 1) })}
      verdictOf={({ kind }) => (kind === "unsure" ? kind : undefined)}
      buttons={
        <Button data-action="dismiss" disabled={!canDismiss} action={dismissSelected}>
          {t("dismiss")}
        </Button>
      }
      shortcuts={{ delete: () => attempt(dismissSelected) }}
      attributesOf={({ kind }) => ({ "data-waiting": kind })}
      empty={<Empty icon="done">{t(search ? "nothingFound" : "allClear")}</Empty>}
      tally={
        selection.keys.size > 1
          ? plural("selectedMessages", messagesIn(selection.keys).length)
          : plural("questions", rows.total ?? 0)
      }
    >
      {(row) => <QueueCells row={row} />}
    </AnswerList>
  );
}
