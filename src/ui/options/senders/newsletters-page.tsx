import { useEffect, useState } from "preact/hooks";
import type { Newsletter, Unsubscription } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { attempt, confirmation } from "../../common/feedback";
import { formatDate } from "../../common/format";
import { Empty, LoadFailure } from "../../common/notice";
import { BlockButton, Unsubscribe } from "../../common/sender-actions";
import { useLoad } from "../../common/use-load";
import { bucketName } from "../../common/wording";
import { useApp } from "../app-state";
import { RowList } from "../list/row-list";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { ConfirmButton } from "../parts/dialog";
import { Search } from "../parts/fields";
import { SenderLine } from "../parts/sender-line";
import { UndoRow } from "../parts/undo-row";
import { useUndoKey } from "../parts/use-undo-key";
import { SortingLink } from "../sorting/sorting-card";
import { arranged, ORDERS, type Order } from "./newsletter-order";
import { StillComing, useUnsubscriptions } from "./still-coming";
import "./newsletters.css";

export function NewslettersPage() {
  const { buckets } = useApp();
  const loaded = useLoad(() => call("newsletters"), ["buckets", "lists"]);
  const unsubscriptions = useUnsubscriptions();
  const [search, setSearch] = useState("");
  const [order, setOrder] = useState<Order>("unread");
  const all = arranged(loaded.value ?? [], search, order);
  const rows = useRows({
    load: async ({ offset, limit }) => ({ total: all.length, rows: all.slice(offset, offset + limit) }),
    keyOf: ({ key }: Newsletter) => key,
    topics: [],
    query: `${order} ${search}`,
  });
  useEffect(() => void rows.reload(), [loaded.value]);
  useUndoKey();
  const isNarrow = useIsNarrow();
  const selection = useSelection(rows);
  const selected = all.filter(({ key }) => selection.keys.has(key));
  const [only] = selected.length === 1 ? selected : [];
  const sortable = selected.filter(({ isSortable }) => isSortable);
  const open = async () => only && call("showMessage", { target: { messageIds: [only.messageId] } });

  async function sort(filed: boolean): Promise<string> {
    const messageIds = sortable.map(({ messageId }) => messageId);
    const outcome = await call("sortSenders", { messageIds, filed });
    return confirmation(outcome, plural(filed ? "sendersFiled" : "sendersKept", outcome.done));
  }

  return (
    <>
      <StillComing unsubscriptions={unsubscriptions} />
      <p class="muted">{t("newslettersHint")}</p>
      <LoadFailure of={[loaded]} />
      <div class="row">
        <Search label={t("searchHistory")} value={search} onInput={setSearch} />
        <select
          name="order"
          aria-label={t("newslettersOrder")}
          value={order}
          onChange={(event) => setOrder(event.currentTarget.value as Order)}
        >
          {ORDERS.map((each) => (
            <option key={each} value={each}>
              {t(`order_${each}`)}
            </option>
          ))}
        </select>
      </div>
      <div class="row">
        {buckets.some(({ kind }) => kind === "newsletter") ? (
          <>
            <Button data-action="keep" disabled={sortable.length === 0} action={() => sort(false)}>
              {t("keepInInbox")}
            </Button>
            <Button data-action="file" disabled={sortable.length === 0} action={() => sort(true)}>
              {t("fileSender")}
            </Button>
          </>
        ) : (
          <SortingLink />
        )}
        {only ? (
          <BlockButton target={{ messageIds: [only.messageId] }} />
        ) : (
          <BlockSeveral selected={selected} />
        )}
        <Button data-action="open" disabled={!only} action={open}>
          {t("openMessage")}
        </Button>
      </div>
      <RowList
        label={t("newslettersTitle")}
        layout={isNarrow ? "newsletters stacked" : "newsletters"}
        lines={isNarrow ? 5 : 3}
        heads={[]}
        rows={rows}
        selection={selection}
        shortcuts={{ enter: () => attempt(open) }}
        empty={
          loaded.value || loaded.failure ? (
            <Empty icon="senders">{t(search ? "nothingFound" : "newslettersEmpty")}</Empty>
          ) : (
            <progress aria-label={t("page_newsletters")} />
          )
        }
      >
        {(row) => <Cells newsletter={row} left={unsubscriptions.find(({ key }) => key === row.key)} />}
      </RowList>
      <div class="row">
        <p class="grow wraps muted tally">
          {t("newslettersTitle")}: {all.length.toLocaleString()}
        </p>
        <UndoRow />
      </div>
    </>
  );
}

/** Where a way to unsubscribe leads is never cut short, so in a narrow window it gets lines of its own. */
function useIsNarrow(): boolean {
  const [query] = useState(() => matchMedia("(width < 68em)"));
  const [isNarrow, setNarrow] = useState(query.matches);
  useEffect(() => {
    const follow = () => setNarrow(query.matches);
    query.addEventListener("change", follow);
    return () => query.removeEventListener("change", follow);
  }, []);
  return isNarrow;
}

function Cells({ newsletter, left }: { newsletter: Newsletter; left: Unsubscription | undefined }) {
  const { sender, subject, came, read, way, messageId, bucketId } = newsletter;
  const { buckets } = useApp();
  const bucket = bucketName(buckets, bucketId);
  const facts = [
    t("cameAndRead", came, read),
    buckets.length > 0 && (bucket ? t("goesToBucket", bucket) : t("staysInInbox")),
    left && t("unsubscribedOn", formatDate(left.time)),
  ]
    .filter(Boolean)
    .join(" · ");
  return (
    <>
      <div class="about">
        <SenderLine senders={[sender]} />
        <div class="clip muted">{subject || t("noSubject")}</div>
        <small class="clip" title={facts}>
          {facts}
        </small>
      </div>
      <div class="way">
        {way ? (
          <Unsubscribe target={{ messageIds: [messageId] }} way={way} />
        ) : (
          <span class="grow muted">{t("noSafeWay")}</span>
        )}
      </div>
    </>
  );
}

/** A list has many writers, so it is blocked only through its own dialog. */
function BlockSeveral({ selected }: { selected: readonly Newsletter[] }) {
  const addresses = selected.flatMap(({ blockable }) => blockable ?? []);
  async function block(): Promise<string> {
    await call("addToList", { list: "deny", input: addresses.join("\n") });
    return plural("sendersBlocked", addresses.length);
  }
  return (
    <ConfirmButton
      name="block"
      label={t("blockSenders")}
      warning={t("blockSendersWarning", addresses.join(t("listSeparator")))}
      disabled={addresses.length === 0}
      action={block}
    />
  );
}
