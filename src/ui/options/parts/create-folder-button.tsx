import type { ComponentChildren } from "preact";
import type { Folder } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { useApp } from "../app-state";
import { requestPermission } from "./setting-fields";

interface Props {
  accountId: string;
  name: string;
  primary?: boolean;
  onCreated(folder: Folder): unknown;
  /** For a button in a dialog, which hides the page's own place for problems. */
  onFailed?(error: unknown): void;
  children?: ComponentChildren;
}

/** Makes a folder at the top of the account, or takes the one of that name that is there. */
export function CreateFolderButton({ accountId, name, primary, onCreated, onFailed, children }: Props) {
  const { reloadAccounts } = useApp();

  async function create(): Promise<string> {
    await requestPermission("accountsFolders");
    const folder = await call("createFolder", { accountId, name });
    await reloadAccounts();
    await onCreated(folder);
    return t("folderCreated", folder.name);
  }

  return (
    <Button
      class={primary ? "primary" : undefined}
      icon="add"
      data-action="create-folder"
      disabled={!name}
      action={() => (onFailed ? create().catch(onFailed) : create())}
    >
      {children ?? t("createFolder", name)}
    </Button>
  );
}
