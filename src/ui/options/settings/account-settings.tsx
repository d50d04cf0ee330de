import { useState } from "preact/hooks";
import type { Account, AccountSettings, Folder } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { useApp } from "../app-state";
import { Choice, Field } from "../parts/fields";
import { describeFolder, FolderDialog, FolderSelect } from "../parts/folders";
import { isFiltered, lackingFolders, settingsOf, watchedIdsOf, withAccountChange } from "./account-folders";
import { CreateAccountFolder } from "./missing-folders";

export function AccountSettingsList() {
  const { accounts } = useApp();
  if (accounts.length === 0) return <p class="muted">{t("noAccounts")}</p>;
  return (
    <ul class="items">
      {accounts.map((account) => (
        <AccountItem key={account.id} account={account} />
      ))}
    </ul>
  );
}

function AccountItem({ account }: { account: Account }) {
  const { accounts, buckets, settings, changeSettings } = useApp();
  const [expanded, setExpanded] = useState(false);
  const [choosing, setChoosing] = useState(false);
  const own = settingsOf(settings, account);
  const change = (more: Partial<AccountSettings>) =>
    changeSettings(withAccountChange(settings, account, more));
  const watchedIds = watchedIdsOf(settings, account);
  const watched =
    watchedIds.map((id) => describeFolder([account], id)).join(t("listSeparator")) || t("noFolders");
  const ownJunk = account.folders.find(({ use }) => use === "junk");
  const bucketFolderIds = buckets.flatMap(({ folderId, elsewhere }) => [
    folderId,
    ...Object.values(elsewhere ?? {}),
  ]);
  const isFreeOf = (part: "junkFolderId" | "unsureFolderId", { id, use, filterable }: Folder): boolean =>
    filterable &&
    use !== "inbox" &&
    !bucketFolderIds.includes(id) &&
    Object.values(settings.accounts).every((each) => each[part] !== id);
  const lacks = lackingFolders(settings, account, accounts).map((kind) =>
    t(kind === "junk" ? "lacksJunkFolder" : "lacksUnsureFolder"),
  );

  return (
    <li class="stack" data-account={account.id}>
      <div class="row">
        <div class="grow">
          <Choice
            name="enabled"
            label={account.name}
            hint={
              isFiltered(settings, account)
                ? [t("watching", watched), ...lacks].join(" · ")
                : t("notFiltered")
            }
            checked={own.enabled}
            onChange={(enabled) => change({ enabled })}
          />
        </div>
        <Button
          class="subtle"
          icon={expanded ? "up" : "down"}
          data-action="expand"
          aria-expanded={expanded}
          onClick={() => setExpanded(!expanded)}
        >
          {t("folders")}
        </Button>
      </div>
      {expanded && (
        <div class="stack indented">
          <Field label={t("watchedFolders")} hint={watched}>
            {(id) => (
              <Button id={id} data-action="watch" onClick={() => setChoosing(true)}>
                {t("opensDialog", t("choose"))}
              </Button>
            )}
          </Field>
          <Field label={t("junkFolder")}>
            {(id) => (
              <FolderSelect
                id={id}
                name="junkFolderId"
                accounts={accounts}
                offers={(folder) => folder.use === "junk" || isFreeOf("unsureFolderId", folder)}
                value={own.junkFolderId}
                none={ownJunk ? t("ownJunkFolder", ownJunk.name) : t("chooseFolder")}
                onChange={(junkFolderId) => change({ junkFolderId })}
              />
            )}
          </Field>
          <Field label={t("unsureFolder")} hint={t("unsureFolderHint")}>
            {(id) => (
              <FolderSelect
                id={id}
                name="unsureFolderId"
                accounts={accounts}
                offers={(folder) => isFreeOf("junkFolderId", folder)}
                value={own.unsureFolderId}
                none={t("noMove")}
                onChange={(unsureFolderId) => change({ unsureFolderId })}
              />
            )}
          </Field>
          {own.unsureFolderId === null && (
            <div class="row end">
              <CreateAccountFolder account={account} kind="unsure" />
            </div>
          )}
        </div>
      )}
      {choosing && (
        <FolderDialog
          title={t("watchedFolders")}
          confirm={t("choose")}
          accounts={[account]}
          offers={({ filterable }) => filterable}
          chosen={watchedIds}
          onChoose={(watchedFolderIds) => change({ watchedFolderIds })}
          onClose={() => setChoosing(false)}
        />
      )}
    </li>
  );
}
