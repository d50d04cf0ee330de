import { useState } from "preact/hooks";
import type { Bucket, BucketDraft, BucketSummary, Folder } from "../../../background/api";
import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { useApp } from "../app-state";
import { Dialog } from "../parts/dialog";
import { Choice, Field } from "../parts/fields";
import { FolderSelect } from "../parts/folders";
import { NewBucketFolder } from "../parts/new-bucket-folder";
import { BucketAccounts } from "./bucket-accounts";

const COLOURS = ["#2f7de1", "#1f9d6b", "#9a5be0", "#d9480f", "#0e97a8", "#d63d8a"] as const;

export function newDraft(buckets: readonly Bucket[]): BucketDraft {
  const colour = COLOURS.find((each) => buckets.every((bucket) => bucket.colour !== each)) ?? COLOURS[0];
  return { id: null, name: "", colour, tagged: true, folderId: null };
}

/** What an older bucket does unasked is spelt out, so that saving it is a choice. */
export function draftOf(bucket: BucketSummary): BucketDraft {
  const { id, name, colour, tag, folderId, crossedAccountIds, accountIds = null } = bucket;
  const crossing = folderId === null ? [] : crossedAccountIds.map((accountId) => [accountId, folderId]);
  const elsewhere = bucket.elsewhere ?? Object.fromEntries(crossing);
  return { id, name, colour, tagged: tag !== null, folderId, elsewhere, accountIds };
}

interface Props {
  initial: BucketDraft;
  offers(folder: Folder): boolean;
  onClose(): void;
}

export function BucketDialog({ initial, offers, onClose }: Props) {
  const { accounts } = useApp();
  const [draft, setDraft] = useState(initial);
  const change = (more: Partial<BucketDraft>) => setDraft((now) => ({ ...now, ...more }));

  return (
    <Dialog
      title={t(initial.id === null ? "newBucket" : "editBucket")}
      confirm={t("save")}
      disabled={!draft.name.trim()}
      action={() => call("saveBucket", draft)}
      onClose={onClose}
    >
      <Field label={t("name")}>
        {(id) => (
          <input
            id={id}
            name="name"
            type="text"
            maxLength={100}
            value={draft.name}
            onInput={(event) => change({ name: event.currentTarget.value })}
          />
        )}
      </Field>
      <Field label={t("colour")}>
        {(id) => (
          <input
            id={id}
            name="colour"
            type="color"
            value={draft.colour}
            onInput={(event) => change({ colour: event.currentTarget.value })}
          />
        )}
      </Field>
      <Field label={t("bucketFolder")}>
        {(id) => (
          <FolderSelect
            id={id}
            name="folder"
            accounts={accounts}
            offers={offers}
            value={draft.folderId}
            none={t("noMove")}
            onChange={(folderId) => change({ folderId })}
          />
        )}
      </Field>
      {draft.folderId === null && (
        <NewBucketFolder name={draft.name.trim()} onCreated={(folderId) => change({ folderId })} />
      )}
      <BucketAccounts draft={draft} offers={offers} onChange={change} />
      <Choice
        name="tagged"
        label={t("bucketTagged")}
        checked={draft.tagged}
        onChange={(tagged) => change({ tagged })}
      />
    </Dialog>
  );
}
