import type { Account } from "../../../background/api";
import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { useApp } from "../app-state";
import { CreateFolderButton } from "../parts/create-folder-button";
import { JUNK_FOLDER_NAME, lackingFolders, withAccountChange } from "./account-folders";

/** Offers a folder to each account that lacks one. */
export function MissingFolders() {
  const { accounts, settings } = useApp();
  return (
    <>
      {accounts.flatMap((account) =>
        lackingFolders(settings, account, accounts).map((kind) => (
          <Notice key={account.id + kind} tone="info">
            <div class="row" data-lacks={kind}>
              <p class="grow wraps">{t(`needsFolder_${kind}`, account.name)}</p>
              <CreateAccountFolder account={account} kind={kind} primary />
            </div>
          </Notice>
        )),
      )}
    </>
  );
}

interface Props {
  account: Account;
  kind: "junk" | "unsure";
  primary?: boolean;
}

export function CreateAccountFolder({ account, kind, primary }: Props) {
  const { changeSettings } = useApp();

  async function use(folderId: string): Promise<void> {
    // Making the folder takes a while, in which another account may have got its own.
    const settings = await call("settings");
    await changeSettings({
      ...withAccountChange(settings, account, { [`${kind}FolderId`]: folderId }),
      ...(kind === "unsure" && { unsureActions: { ...settings.unsureActions, move: true } }),
    });
  }

  return (
    <CreateFolderButton
      accountId={account.id}
      name={kind === "junk" ? JUNK_FOLDER_NAME : t("tagUnsure")}
      primary={primary}
      onCreated={({ id }) => use(id)}
    >
      {t(`createFolder_${kind}`)}
    </CreateFolderButton>
  );
}
