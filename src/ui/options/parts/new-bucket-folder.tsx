import { useState } from "preact/hooks";
import type { Failure } from "../../../background/api";
import { t } from "../../../texts/translate";
import { failureOf } from "../../common/client";
import { Failures } from "../../common/notice";
import { useApp } from "../app-state";
import { CreateFolderButton } from "./create-folder-button";

/** Offers a folder of the bucket's name, in the account that the user picks. */
export function NewBucketFolder({ name, onCreated }: { name: string; onCreated(folderId: string): void }) {
  const { accounts } = useApp();
  const receiving = accounts.find(({ folders }) => folders.some(({ use }) => use === "inbox"));
  const [accountId, setAccountId] = useState((receiving ?? accounts[0])?.id);
  const [failure, setFailure] = useState<Failure | null>(null);
  if (accountId === undefined) return null;
  return (
    <>
      <div class="row end">
        {accounts.length > 1 && (
          <select
            name="account"
            aria-label={t("createFolderIn")}
            value={accountId}
            onChange={(event) => setAccountId(event.currentTarget.value)}
          >
            {accounts.map((account) => (
              <option key={account.id} value={account.id}>
                {account.name}
              </option>
            ))}
          </select>
        )}
        <CreateFolderButton
          accountId={accountId}
          name={name}
          onCreated={({ id }) => onCreated(id)}
          onFailed={(error) => setFailure(failureOf(error))}
        >
          {name ? t("createFolder", name) : t("createFolderPlain")}
        </CreateFolderButton>
      </div>
      {failure && <Failures failures={[failure]} />}
    </>
  );
}
