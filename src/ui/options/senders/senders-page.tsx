import { useState } from "preact/hooks";
import type { ListEntry, ListName } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt } from "../../common/feedback";
import { formatDate } from "../../common/format";
import { Empty } from "../../common/notice";
import { describePattern } from "../../common/wording";
import { RowList } from "../list/row-list";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { Dialog } from "../parts/dialog";
import { Search } from "../parts/fields";
import { saveFile } from "../parts/files";
import { UndoRow } from "../parts/undo-row";
import { AddSenders } from "./add-senders";

export function SendersPage({ list }: { list: ListName }) {
  const [search, setSearch] = useState("");
  const [confirming, setConfirming] = useState(false);
  const rows = useRows({
    load: (span) => call("listEntries", { list, search, ...span }),
    keyOf: (entry: ListEntry) => entry.pattern,
    topics: ["lists"],
    query: search,
  });
  const selection = useSelection(rows);
  const selected = selection.keys.size;

  async function remove(): Promise<string> {
    const patterns = selection.take();
    await call("removeFromList", { list, patterns });
    return plural("entriesRemoved", patterns.length);
  }

  function askOrRemove(): void {
    if (selected > 1) setConfirming(true);
    else if (selected === 1) void attempt(remove);
  }

  return (
    <>
      <p class="muted">{t(`listHint_${list}`)}</p>
      <AddSenders list={list} />
      <div class="row">
        <Search label={t("searchList")} value={search} onInput={setSearch} />
        <Button data-action="remove" disabled={selected === 0} onClick={askOrRemove}>
          {t("remove")}
        </Button>
        <Button data-action="export" action={async () => saveFile(await call("exportList", { list }))}>
          {t("export")}
        </Button>
      </div>
      <RowList
        label={t(`list_${list}`)}
        layout="senders"
        lines={1}
        heads={[t("addressOrDomain"), t("origin"), t("date")]}
        rows={rows}
        selection={selection}
        shortcuts={{ delete: askOrRemove }}
        empty={<Empty icon="senders">{t(search ? "nothingFound" : "listEmpty")}</Empty>}
      >
        {({ pattern, origin, time }) => (
          <>
            <span class="clip" title={pattern}>
              {describePattern(pattern)}
            </span>
            <span class="clip muted">{t(`origin_${origin}`)}</span>
            <span class="clip muted">{time > 0 && formatDate(time)}</span>
          </>
        )}
      </RowList>
      <div class="row">
        <p class="grow wraps muted tally">{plural("entries", rows.total ?? 0)}</p>
        <UndoRow only="list" />
      </div>
      {confirming && (
        <Dialog
          title={t("remove")}
          confirm={t("remove")}
          destructive
          action={remove}
          onClose={() => setConfirming(false)}
        >
          <p>{t("removeEntriesWarning", selected)}</p>
        </Dialog>
      )}
    </>
  );
}
