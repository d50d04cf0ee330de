import { useState } from "preact/hooks";
import type { Label, MailSelection, TrainingRequest } from "../../../background/api";
import { call } from "../../common/client";
import { useLoad } from "../../common/use-load";

export const NO_MAIL: MailSelection = { folderIds: [], files: [] };

export function hasMail({ folderIds, files }: MailSelection): boolean {
  return folderIds.length + files.length > 0;
}

export type MailChoice = ReturnType<typeof useMailChoice>;

/** The mail to train or test on. Until the user changes a side, it is the folders that Chaff suggests. */
export function useMailChoice() {
  const suggestions = useLoad(() => call("suggestFolders"), []);
  const [changes, setChanges] = useState<Partial<TrainingRequest>>({});
  const suggested = (label: Label): MailSelection => ({
    folderIds: suggestions.value?.[label].filter(({ messages }) => messages > 0).map(({ id }) => id) ?? [],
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
