import type { BucketSummary } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { useApp } from "../app-state";
import { draftOf } from "./bucket-dialog";

/** Asks about each bucket of an earlier version that takes mail out of its account. */
export function CrossingBuckets() {
  const { buckets } = useApp();
  return (
    <>
      {buckets
        .filter(({ crossedAccountIds }) => crossedAccountIds.length > 0)
        .map((bucket) => (
          <Question key={bucket.id} bucket={bucket} />
        ))}
    </>
  );
}

function Question({ bucket }: { bucket: BucketSummary }) {
  const { accounts } = useApp();
  const crossed = accounts.filter(({ id }) => bucket.crossedAccountIds.includes(id)).map(({ name }) => name);
  const home = accounts.find(({ folders }) => folders.some(({ id }) => id === bucket.folderId));
  return (
    <Notice tone="info">
      <p>{t("bucketCrosses", bucket.name, crossed.join(t("listSeparator")), home?.name ?? "")}</p>
      <div class="row">
        <Button
          data-action="keep-apart"
          action={() => call("saveBucket", { ...draftOf(bucket), elsewhere: {} })}
        >
          {t("keepApart")}
        </Button>
        <Button data-action="keep-crossing" action={() => call("saveBucket", draftOf(bucket))}>
          {t("keepCrossing")}
        </Button>
      </div>
    </Notice>
  );
}
