import type { BucketDraft, Folder } from "../../../background/api";
import { t } from "../../../texts/translate";
import { useApp } from "../app-state";
import { Choice } from "../parts/fields";
import { FolderSelect, receivingAccounts } from "../parts/folders";

interface Props {
  draft: BucketDraft;
  offers(folder: Folder): boolean;
  onChange(change: Partial<BucketDraft>): void;
}

/** With several accounts: whose mail the bucket takes, and where it goes. */
export function BucketAccounts({ draft, offers, onChange }: Props) {
  const { accounts } = useApp();
  const receiving = receivingAccounts(accounts);
  if (receiving.length < 2) return null;
  const home = receiving.find(({ folders }) => folders.some(({ id }) => id === draft.folderId));
  const used = receiving.map(({ id }) => id).filter((id) => draft.accountIds?.includes(id) ?? true);
  const takesAll = draft.folderId !== null && !home;

  function use(accountId: string, on: boolean): void {
    const accountIds = on ? [...used, accountId] : used.filter((id) => id !== accountId);
    onChange({ accountIds: accountIds.length === receiving.length ? null : accountIds });
  }

  function moveTo(accountId: string, folderId: string | null): void {
    const { [accountId]: _, ...others } = draft.elsewhere ?? {};
    onChange({ elsewhere: folderId === null ? others : { ...others, [accountId]: folderId } });
  }

  return (
    <fieldset class="stack tight">
      <legend>{t("bucketAccounts")}</legend>
      {receiving.map(({ id, name }) => (
        <div key={id} class="field" data-account={id}>
          <Choice name="used" label={name} checked={used.includes(id)} onChange={(on) => use(id, on)} />
          {used.includes(id) && (id !== home?.id || draft.elsewhere?.[id]) && (
            <FolderSelect
              name="elsewhere"
              aria-label={t("bucketFolderFor", name)}
              accounts={accounts}
              offers={offers}
              value={draft.elsewhere?.[id] ?? null}
              none={t(takesAll || id === home?.id ? "folderAbove" : "noMove")}
              onChange={(folderId) => moveTo(id, folderId)}
            />
          )}
        </div>
      ))}
    </fieldset>
  );
}
