import { useState } from "preact/hooks";
import type { HistoryEntry, HistoryQuery } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatClock, formatDate, formatDateAndTime } from "../../common/format";
import { Empty } from "../../common/notice";
import { UndoButton } from "../../common/teaching";
import {
  bucketName,
  describeActionsTaken,
  describeFailure,
  describeReason,
  describeSource,
  isJudged,
} from "../../common/wording";
import { useApp } from "../app-state";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { ConfirmButton } from "../parts/dialog";
import { Search } from "../parts/fields";
import { accountNames, describeFolder } from "../parts/folders";
import { useUndoKey } from "../parts/use-undo-key";
import { Queue } from "../queue/queue";
import { AnswerList } from "./answer-list";
import { MessageCells, TwoLines } from "./message-cells";

type Show = HistoryQuery["show"];
const SHOWS: readonly Show[] = [
  "all",
  "waiting",
  "junk",
  "unsure",
  "good",
  "readJunk",
  "corrected",
  "problems",
];
const toShow = (text: string | null): Show => SHOWS.find((show) => show === text) ?? "all";

export function HistoryPage({ params }: { params: URLSearchParams }) {
  const { status } = useApp();
  const [show, setShow] = useState(toShow(params.get("show")));
  const [search, setSearch] = useState("");
  useUndoKey();
  return (
    <>
      <div class="row">
        <select
          name="show"
          aria-label={t("show")}
          value={show}
          onChange={(event) => setShow(toShow(event.currentTarget.value))}
        >
          {SHOWS.map((each) => (
            <option key={each} value={each}>
              {t(`show_${each}`)}
            </option>
          ))}
        </select>
        <Search label={t("searchHistory")} value={search} onInput={setSearch} />
        <UndoButton last={status.undoDetails} />
        <ConfirmButton
          name="clear"
          label={t("clearHistory")}
          warning={t("clearHistoryWarning")}
          action={() => call("clearHistory")}
        />
      </div>
      {show === "waiting" ? <Queue search={search} /> : <Decisions show={show} search={search} />}
    </>
  );
}

function Decisions({ show, search }: HistoryQuery) {
  const rows = useRows({
    load: (span) => call("history", { show, search, ...span }),
    keyOf: (entry: HistoryEntry) => entry.id,
    topics: ["history"],
    query: `${show} ${search}`,
  });
  const selection = useSelection(rows);
  const selected = selection.keys.size;

  async function forget(): Promise<string> {
    await call("forgetLessons", { historyIds: selection.take() });
    return t("lessonForgotten");
  }

  return (
    <AnswerList
      label={t("page_history")}
      layout="decisions"
      lines={2}
      heads={[t("verdict"), t("message"), t("actionAndReason"), t("date")]}
      rows={rows}
      selection={selection}
      targetOf={(historyIds) => ({ historyIds })}
      firstOf={(id) => ({ historyIds: [id] })}
      verdictOf={({ reason, verdict }) => (isJudged(reason) ? verdict : undefined)}
      buttons={
        <Button data-action="forget" disabled={selected === 0} action={forget}>
          {t("forgetLesson")}
        </Button>
      }
      empty={<Empty icon="review">{t(emptyMessage(show, search))}</Empty>}
      tally={selected > 1 ? plural("selectedMessages", selected) : plural("messages", rows.total ?? 0)}
    >
      {(entry) => <Cells entry={entry} />}
    </AnswerList>
  );
}

function emptyMessage(show: Show, search: string) {
  if (search) return "nothingFound";
  return show === "all" ? "historyEmpty" : "nothingOfThisKind";
}

function Cells({ entry }: { entry: HistoryEntry }) {
  const { accounts, buckets } = useApp();
  const [account] = accountNames(accounts, [entry.originFolderId]);
  const reason = describeReason(entry);
  const deeds = [bucketName(buckets, entry.bucketId), describeActionsTaken(entry)].filter(Boolean).join(": ");
  // A lesson that names no existing bucket says "No bucket", which matters less than junk or not.
  const inNone = entry.taughtBucketId !== null && entry.taught !== "junk" ? t("noBucket") : undefined;
  const taughtBucket = bucketName(buckets, entry.taughtBucketId) ?? inNone;
  const taught = taughtBucket ?? (entry.taught && t(entry.taught === "junk" ? "menuJunk" : "menuGood"));

  function outcome() {
    if (entry.problem)
      return <TwoLines upper={describeFailure(entry.problem)} lower={reason} tone="problem" />;
    if (taught) {
      const source = taughtBucket ? entry.bucketTaughtBy : entry.taughtBy;
      const facts = [
        !entry.discarded && t("nowIn", describeFolder(accounts, entry.place.folderId)),
        source && describeSource(source),
        entry.deeds.length > 0 && deeds,
        reason,
      ];
      return (
        <TwoLines upper={t("youSaid", taught)} lower={facts.filter(Boolean).join(" · ")} tone="taught" />
      );
    }
    return <TwoLines upper={deeds} lower={reason} />;
  }

  return (
    <>
      <MessageCells message={entry} />
      {outcome()}
      <TwoLines
        upper={account ? formatDateAndTime(entry.time) : formatDate(entry.time)}
        lower={account ?? formatClock(entry.time)}
        tone="muted"
      />
    </>
  );
}
