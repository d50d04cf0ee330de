import { useLayoutEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import type { PreviewResult, PreviewRow } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Empty, Failures, LoadFailure, Notice } from "../../common/notice";
import { UndoButton } from "../../common/teaching";
import { useLoad } from "../../common/use-load";
import { bucketName, describeReason, describeStage, isReady } from "../../common/wording";
import { useApp } from "../app-state";
import { RowList } from "../list/row-list";
import { useRows } from "../list/use-rows";
import { useSelection } from "../list/use-selection";
import { Field } from "../parts/fields";
import { describeFolder, FolderSelect } from "../parts/folders";
import { JobView, useIsBusy } from "../parts/job";
import { MessageCells, TwoLines } from "./message-cells";

export function PreviewPage() {
  const { accounts, status } = useApp();
  const busy = useIsBusy();
  const [chosenId, setChosenId] = useState<string | null>();
  const previewedId = status.job?.result?.kind === "preview" ? status.job.result.folderId : null;
  const folderId = chosenId === undefined ? previewedId : chosenId;

  return (
    <>
      <div class="card">
        <Field label={t("previewFolder")} hint={t("previewHint")}>
          {(id) => (
            <div class="row">
              <FolderSelect
                id={id}
                name="folder"
                accounts={accounts}
                offers={(folder) => folder.filterable}
                value={folderId}
                none={t("chooseFolder")}
                onChange={setChosenId}
              />
              <Button
                data-action="preview"
                disabled={!folderId || busy}
                action={async () => folderId && call("previewFolder", { folderId })}
              >
                {t("preview")}
              </Button>
            </div>
          )}
        </Field>
      </div>
      {!isReady(status) && (
        <Notice tone="info">
          <p>{describeStage(status)}</p>
        </Notice>
      )}
      <JobView kinds={["preview", "filter"]}>
        {(result, job) => (
          <>
            {result.kind === "filter" && (
              <Notice tone="done">
                <p>{plural("filtered", result.done)}</p>
                {status.undo?.action === "filter" && (
                  <div class="row">
                    <UndoButton last={status.undoDetails} />
                  </div>
                )}
              </Notice>
            )}
            <Failures failures={result.failures} />
            {result.kind === "preview" && <ResumedPreview key={job.id} jobId={job.id} result={result} />}
          </>
        )}
      </JobView>
    </>
  );
}

interface Props {
  jobId: number;
  result: PreviewResult;
}

/** A preview outlasts its page and its tab, and so must what the user has unticked. */
function ResumedPreview(props: Props) {
  const stored = useLoad(() => browser.storage.session.get("unticked"), []);
  if (!stored.value) return <LoadFailure of={[stored]} />;
  const unticked = stored.value.unticked as Record<number, number[]> | undefined;
  return <Preview {...props} unticked={unticked?.[props.jobId] ?? []} />;
}

function Preview({ jobId, result: { folderId, counts }, unticked }: Props & { unticked: number[] }) {
  const { accounts, buckets } = useApp();
  const rows = useRows({
    load: (span) => call("previewRows", span),
    keyOf: (row: PreviewRow) => row.messageId,
    topics: [],
    query: folderId,
  });
  const spared = useSelection(rows, unticked);
  useLayoutEffect(() => {
    if (rows.total !== undefined)
      void browser.storage.session.set({ unticked: { [jobId]: [...spared.keys] } });
  }, [spared.keys.size]);
  const count = (rows.total ?? 0) - spared.keys.size;

  return (
    <>
      <p>{t("previewCounts", describeFolder(accounts, folderId), counts.junk, counts.unsure, counts.good)}</p>
      <RowList
        label={t("preview")}
        layout="previewed"
        lines={2}
        heads={[t("verdict"), t("message"), t("actionAndReason")]}
        rows={rows}
        selection={spared}
        optOut
        empty={<Empty icon="good">{t("previewEmpty")}</Empty>}
      >
        {(row) => (
          <>
            <MessageCells message={row} />
            <TwoLines
              upper={t("treatAs", bucketName(buckets, row.bucketId) ?? t(`verdict_${row.verdict}`))}
              lower={describeReason(row)}
            />
          </>
        )}
      </RowList>
      <div class="row">
        <span class="grow muted">{t("previewUntick")}</span>
        <Button
          class="primary"
          data-action="filter"
          disabled={count === 0}
          action={() => call("filterPreviewed", { exceptMessageIds: [...spared.keys] })}
        >
          {plural("filterMessages", count)}
        </Button>
      </div>
    </>
  );
}
