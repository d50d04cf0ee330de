import { useState } from "preact/hooks";
import type { Account, Folder } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Dialog } from "./dialog";
import { Choice } from "./fields";

/** A folder's name, with its account's where another account has a folder of that name. */
export function describeFolder(accounts: readonly Account[], id: string): string {
  const folder = accounts.flatMap(({ folders }) => folders).find((each) => each.id === id);
  if (!folder) return t("missingFolder");
  const owners = accounts.filter(({ folders }) => folders.some(({ name }) => name === folder.name));
  const account = owners.find((each) => each.id === folder.accountId);
  return account && owners.length > 1 ? t("folderInAccount", folder.name, account.name) : folder.name;
}

/** The accounts that these folders are in. None where only one account receives mail. */
export function accountNames(accounts: readonly Account[], folderIds: readonly string[]): string[] {
  if (receivingAccounts(accounts).length < 2) return [];
  return accounts
    .filter(({ folders }) => folders.some(({ id }) => folderIds.includes(id)))
    .map(({ name }) => name);
}

export function receivingAccounts(accounts: readonly Account[]): Account[] {
  return accounts.filter(({ folders }) => folders.some(({ use }) => use === "inbox"));
}

interface Offer {
  accounts: readonly Account[];
  /** Other folders are shown, to keep the tree whole, but cannot be chosen. */
  offers?(folder: Folder): boolean;
}

interface SelectProps extends Offer {
  id?: string;
  "aria-label"?: string;
  name: string;
  value: string | null;
  /** What choosing no folder means. */
  none: string;
  onChange(folderId: string | null): void;
}

export function FolderSelect({
  accounts,
  offers = () => true,
  value,
  none,
  onChange,
  ...attributes
}: SelectProps) {
  const isKnown = accounts.some(({ folders }) => folders.some(({ id }) => id === value));
  return (
    <select
      value={value ?? ""}
      onChange={(event) => onChange(event.currentTarget.value || null)}
      {...attributes}
    >
      <option value="">{none}</option>
      {value !== null && !isKnown && <option value={value}>{t("missingFolder")}</option>}
      {accounts.map((account) => (
        <optgroup key={account.id} label={account.name}>
          {account.folders.map((folder) => (
            <option key={folder.id} value={folder.id} disabled={!offers(folder)}>
              {"\u2003".repeat(folder.depth) + folder.name}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

interface DialogProps extends Offer {
  title: string;
  hint?: string;
  confirm: string;
  chosen: readonly string[];
  needsOne?: boolean;
  onChoose(folderIds: string[]): unknown;
  onClose(): void;
}

export function FolderDialog(props: DialogProps) {
  const { accounts, offers = () => true, hint, chosen, needsOne, onChoose, ...dialog } = props;
  const [ticked, setTicked] = useState(chosen);
  // Folders that are gone have no box to untick, so they drop out here.
  const folderIds = accounts
    .flatMap(({ folders }) => folders.map(({ id }) => id))
    .filter((id) => ticked.includes(id));
  return (
    <Dialog
      {...dialog}
      disabled={needsOne && folderIds.length === 0}
      action={async () => onChoose(folderIds)}
    >
      {hint && <p class="muted">{hint}</p>}
      <div class="folder-tree stack">
        {accounts.length === 0 && <p class="muted">{t("noAccounts")}</p>}
        {accounts.map((account) => (
          <fieldset key={account.id}>
            <legend>{account.name}</legend>
            {account.folders.map((folder) => (
              <div key={folder.id} style={{ paddingInlineStart: `${folder.depth * 20}px` }}>
                <Choice
                  value={folder.id}
                  label={folder.name}
                  checked={ticked.includes(folder.id)}
                  disabled={!offers(folder) && !chosen.includes(folder.id)}
                  onChange={(on) =>
                    setTicked(on ? [...ticked, folder.id] : ticked.filter((id) => id !== folder.id))
                  }
                />
              </div>
            ))}
          </fieldset>
        ))}
      </div>
    </Dialog>
  );
}
