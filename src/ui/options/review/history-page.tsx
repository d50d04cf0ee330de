import { useState } from "preact/hooks";
import type { HistoryEntry, HistoryQuery } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { formatClock, formatDate, formatDateAndTime } from "../../common/format";
import { Empty } from "../../common/notice";
import { TeachBucket, TeachButtons, teachingKeys, UndoButton } from "../../common/teaching";
import {
  bucketName,
  describeActionsTaken,
  describeFailure,
  describeReason,
  describeSource,
  isJudged,
} from "../../common/wording";
import { useApp } from "../app-state";
import { RowList } from "../list/row-list";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { ConfirmButton } from "../parts/dialog";
import { Search } from "../parts/fields";
import { accountNames, describeFolder } from "../parts/folders";
import { useUndoKey } from "../parts/use-undo-key";
import { Queue } from "../queue/queue";
import { MessageCells, TwoLines } from "./message-cells";
import { RowReasons } from "./row-reasons";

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
  const { buckets } = useApp();
  const [explains, setExplains] = useState(false);
  const toggleReasons = () => setExplains(!explains);
  const rows = useRows({
    load: (span) => call("history", { show, search, ...span }),
    keyOf: (entry: HistoryEntry) => entry.id,
    topics: ["history"],
    query: `${show} ${search}`,
  });
  const selection = useSelection(rows);
  const selected = selection.keys.size;
  const current = rows.at(selection.cursor);
  const teaching = { target: () => ({ historyIds: selection.take() }), disabled: selected === 0 };

  async function open(): Promise<void> {
    const [historyId] = selection.keys;
    if (selected === 1 && historyId !== undefined) await call("openMessage", { historyId });
  }

  async function forget(): Promise<string> {
    await call("forgetLessons", { historyIds: selection.take() });
    return t("lessonForgotten");
  }

  return (
    <>
      <div class="row">
        <TeachButtons {...teaching} />
        <TeachBucket {...teaching} buckets={buckets} />
        <Button data-action="open" disabled={selected !== 1} action={open}>
          {t("openMessage")}
        </Button>
        <Button icon="info" data-action="explain" aria-expanded={explains} onClick={toggleReasons}>
          {t("why")}
        </Button>
        <span class="grow" />
        <Button data-action="forget" disabled={selected === 0} action={forget}>
          {t("forgetLesson")}
        </Button>
      </div>
      <RowList
        label={t("page_history")}
        layout="decisions"
        lines={2}
        heads={[t("verdict"), t("message"), t("actionAndReason"), t("date")]}
        rows={rows}
        selection={selection}
        shortcuts={{
          ...teachingKeys(teaching),
          enter: () => attempt(open),
          "?": toggleReasons,
        }}
        onAskWhy={() => setExplains(true)}
        empty={<Empty icon="review">{t(emptyMessage(show, search))}</Empty>}
      >
        {(entry) => <Cells entry={entry} />}
      </RowList>
      {explains && (
        <RowReasons
          row={
            current && {
              subject: current.subject,
              target: { historyIds: [current.id] },
              earlier: isJudged(current.reason) ? current.verdict : undefined,
            }
          }
          onClose={toggleReasons}
        />
      )}
      <div class="row muted">
        <span class="grow tally">
          {selected > 1 ? plural("selectedMessages", selected) : plural("messages", rows.total ?? 0)}
        </span>
        <span>{t("historyKeys")}</span>
      </div>
    </>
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
