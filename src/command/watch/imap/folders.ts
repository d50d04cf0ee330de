// The server's folders, with the ids and roles that the pipeline knows.
import type { ListResponse } from "imapflow";
import type { Folder } from "../../../pipeline/mail-host";

export const ACCOUNT_ID = "imap";

const USES: Record<string, Folder["use"]> = {
  "\\Inbox": "inbox",
  "\\Junk": "junk",
  "\\Trash": "trash",
  "\\Sent": "sent",
  "\\Drafts": "drafts",
  "\\Archive": "archives",
  "\\All": "archives",
};
const FILTERABLE_USES: readonly Folder["use"][] = [null, "inbox", "archives"];
/** These hold no mail, or only show that of others. */
const NO_PLACES = ["\\Noselect", "\\NonExistent", "\\Flagged", "\\Important"];

export type ServerFolder = Folder & { serverPath: string };

/** On Gmail, All Mail is where archived mail lies. Elsewhere such a folder is a view, which shows the junk too. */
export function foldersAmong(listed: readonly ListResponse[], isGmail: boolean): ServerFolder[] {
  const hidden = isGmail ? NO_PLACES : [...NO_PLACES, "\\All"];
  const folders = listed
    .filter(({ flags, listed }) => listed && !hidden.some((flag) => flags.has(flag)))
    .map(({ path: serverPath, name, parent, specialUse = "" }) => {
      const path = `/${[...parent, name].join("/")}`;
      const use = USES[specialUse] ?? null;
      return {
        id: `${ACCOUNT_ID}:/${path}`,
        accountId: ACCOUNT_ID,
        name,
        path,
        depth: parent.length,
        use,
        serverPath,
      };
    });
  const aside = folders.filter(({ use }) => !FILTERABLE_USES.includes(use));
  return folders.map((folder) => ({
    ...folder,
    filterable: !aside.some(({ path }) => `${folder.path}/`.startsWith(`${path}/`)),
  }));
}
