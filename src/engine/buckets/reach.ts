// Which accounts' mail a bucket takes, and where that goes.
import type { Bucket } from "./bucket";

export interface MailAccount {
  id: string;
  folders: readonly { id: string; use: string | null }[];
}

export function receivesMail({ folders }: MailAccount): boolean {
  return folders.some(({ use }) => use === "inbox");
}

function accountOfFolder<Account extends MailAccount>(
  accounts: readonly Account[],
  folderId: string | null,
): Account | undefined {
  return accounts.find(({ folders }) => folders.some(({ id }) => id === folderId));
}

/** Null where the account's mail is not moved. */
export function folderFor(
  { folderId, elsewhere }: Pick<Bucket, "folderId" | "elsewhere">,
  accountId: string,
  accounts: readonly MailAccount[],
): string | null {
  if (!elsewhere) return folderId;
  const home = accountOfFolder(accounts, folderId);
  // A folder where no mail arrives, as in Local Folders, was chosen for the mail of others. One that is gone is
  // named all the same, so that the failure is told.
  const takesIt = !home || home.id === accountId || !receivesMail(home);
  return elsewhere[accountId] ?? (takesIt ? folderId : null);
}

/** Whether Chaff files the account's mail in this bucket by itself. */
export function serves(bucket: Bucket, accountId: string, accounts: readonly MailAccount[]): boolean {
  if (bucket.accountIds && !bucket.accountIds.includes(accountId)) return false;
  return bucket.tag !== null || bucket.folderId === null || folderFor(bucket, accountId, accounts) !== null;
}

/** The accounts whose mail an older bucket takes into another mailbox, without the user having chosen that. */
export function accountsCrossed<Account extends MailAccount>(
  { folderId, elsewhere }: Pick<Bucket, "folderId" | "elsewhere">,
  accounts: readonly Account[],
): Account[] {
  const home = accountOfFolder(accounts, folderId);
  if (elsewhere || !home || !receivesMail(home)) return [];
  return accounts.filter((account) => account !== home && receivesMail(account));
}
