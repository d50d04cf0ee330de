import { useState } from "preact/hooks";
import type { Folder, Label, MailSelection, TrainingRequest } from "../../../background/api";
import { call } from "../../common/client";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";

const LOCAL_TYPES = ["local", "pop3"];

export const NO_MAIL: MailSelection = { folderIds: [], files: [] };

export function hasMail({ folderIds, files }: MailSelection): boolean {
  return folderIds.length + files.length > 0;
}

export type MailChoice = ReturnType<typeof useMailChoice>;

/** The mail to train or test on. Until the user changes a side, it is the folders that Chaff suggests. */
export function useMailChoice() {
  const { accounts } = useApp();
  const suggestions = useLoad(() => call("suggestFolders"), ["database"]);
  const [changes, setChanges] = useState<Partial<TrainingRequest>>({});
  // A folder on a server counts as empty until it is first opened, which training sees to.
  const mayBeUnopened = ({ accountId }: Folder): boolean =>
    accounts.some(({ id, type }) => id === accountId && !LOCAL_TYPES.includes(type));
  const suggested = (label: Label): MailSelection => ({
    folderIds:
      suggestions.value?.[label]
        .filter((each) => each.messages > 0 || mayBeUnopened(each))
        .map(({ id }) => id) ?? [],
    files: [],
  });
  const request: TrainingRequest = {
    good: suggested("good"),
    junk: suggested("junk"),
    skipUnreadInbox: true,
    allowSenders: false,
    ...changes,
  };
  const change = (more: Partial<TrainingRequest>) => setChanges((earlier) => ({ ...earlier, ...more }));
  return { suggestions, request, change };
}
