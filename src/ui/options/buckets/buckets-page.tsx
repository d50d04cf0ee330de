import { useState } from "preact/hooks";
import type { BucketDraft, BucketSummary, Folder, Rule, Settings } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Empty } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { Advanced, Card } from "../parts/card";
import { ConfirmButton } from "../parts/dialog";
import { Field } from "../parts/fields";
import { describeFolder, FolderDialog, receivingAccounts } from "../parts/folders";
import { JobView, useIsBusy } from "../parts/job";
import { NumberSetting } from "../parts/setting-fields";
import { SortingLink } from "../sorting/sorting-card";
import { TrainingReport } from "../training/training-report";
import { BucketDialog, draftOf, newDraft } from "./bucket-dialog";
import { SortingReport } from "./sorting-report";

export function BucketsPage() {
  const { accounts, buckets } = useApp();
  const busy = useIsBusy();
  const rules = useLoad(() => call("rules"), ["buckets"]).value ?? [];
  const [draft, setDraft] = useState<BucketDraft | null>(null);
  const [choosingFolders, setChoosingFolders] = useState(false);
  const canHoldBucket = (folder: Folder) => folder.filterable && folder.use !== "inbox";

  return (
    <>
      <Card title={t("bucketsTitle")} hint={t("bucketsHint")}>
        {buckets.length === 0 ? (
          <Empty icon="bucket">{t("bucketsEmpty")}</Empty>
        ) : (
          <ul class="items">
            {buckets.map((bucket) => (
              <BucketItem
                key={bucket.id}
                bucket={bucket}
                rules={rules}
                onEdit={() => setDraft(draftOf(bucket))}
              />
            ))}
          </ul>
        )}
        <div class="row">
          <Button
            class="primary"
            icon="folder"
            data-action="from-folders"
            disabled={busy}
            onClick={() => setChoosingFolders(true)}
          >
            {t("opensDialog", t("bucketsFromFolders"))}
          </Button>
          <Button icon="add" data-action="new" onClick={() => setDraft(newDraft(buckets))}>
            {t("opensDialog", t("newBucket"))}
          </Button>
          <SortingLink />
        </div>
      </Card>
      <JobView kinds={["trainBuckets"]}>
        {(result, job) =>
          result.kind === "trainBuckets" && (
            <>
              <TrainingReport result={result} milliseconds={job.milliseconds} />
              {result.sorting && <SortingReport sorting={result.sorting} />}
            </>
          )
        }
      </JobView>
      {buckets.length > 0 && <Tuning />}
      {draft && <BucketDialog initial={draft} offers={canHoldBucket} onClose={() => setDraft(null)} />}
      {choosingFolders && (
        <FolderDialog
          title={t("bucketsFromFolders")}
          hint={t("bucketsFromFoldersHint")}
          confirm={t("makeBuckets")}
          accounts={accounts}
          offers={canHoldBucket}
          chosen={[]}
          needsOne
          onChoose={(folderIds) => call("bucketsFromFolders", { folderIds })}
          onClose={() => setChoosingFolders(false)}
        />
      )}
    </>
  );
}

function BucketItem({ bucket, rules, onEdit }: { bucket: BucketSummary; rules: Rule[]; onEdit(): void }) {
  const { accounts } = useApp();
  const { id, name, colour, tag, folderId, folderByAccount, accountIds, taught, kind } = bucket;
  const ownRules = rules.filter(({ target }) => target === id).length;
  const folderIds = new Set([folderId, ...Object.values(folderByAccount)].filter((each) => each !== null));
  const receiving = receivingAccounts(accounts);
  const served = receiving.filter(
    (account) => (accountIds?.includes(account.id) ?? true) && (tag !== null || folderByAccount[account.id]),
  );
  const listed = (names: string[]): string => names.join(t("listSeparator")) || t("noFolders");
  const facts = [
    folderIds.size > 0 &&
      t("bucketMoves", listed([...folderIds].map((each) => describeFolder(accounts, each)))),
    served.length < receiving.length && t("bucketOnlyFor", listed(served.map((account) => account.name))),
    tag !== null && t("bucketTags"),
    kind && t(`bucketTakes_${kind}`),
    (!kind || taught > 0) && plural("bucketTaught", taught),
  ];
  return (
    <li class="row">
      <div class="grow wraps">
        <h3 class="clip">
          <i class="swatch" style={{ background: colour }} /> {name}
        </h3>
        <p class="muted">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      <Button data-action="edit" onClick={onEdit}>
        {t("opensDialog", t("edit"))}
      </Button>
      <ConfirmButton
        name="empty"
        label={t("emptyBucket")}
        warning={t("emptyBucketWarning", name)}
        disabled={taught === 0}
        action={() => call("emptyBucket", { id })}
      />
      <ConfirmButton
        name="remove"
        label={t("remove")}
        warning={[
          t("removeBucketWarning", name),
          ...(ownRules > 0 ? [plural("removeBucketRules", ownRules)] : []),
        ].join(" ")}
        action={() => call("removeBucket", { id })}
      />
    </li>
  );
}

function Tuning() {
  const { settings, changeSettings } = useApp();
  return (
    <Advanced>
      <NumberSetting name="bucketSmoothing" />
      <Field label={t("setting_bucketPriors")} hint={t("hint_bucketPriors")}>
        {(id) => (
          <select
            id={id}
            name="bucketPriors"
            value={settings.bucketPriors}
            onChange={(event) =>
              changeSettings({ bucketPriors: event.currentTarget.value as Settings["bucketPriors"] })
            }
          >
            <option value="equal">{t("priorsEqual")}</option>
            <option value="proportional">{t("priorsProportional")}</option>
          </select>
        )}
      </Field>
    </Advanced>
  );
}
