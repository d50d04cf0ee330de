// --check with --watch: the login, the folders, and what the server can do. It changes nothing.
import type { ImapFlow } from "imapflow";
import { CommandError } from "../errors";
import type { WatchOptions } from "../options/watch";
import { addressOf } from "../watch/imap/address";
import { foldersAmong } from "../watch/imap/folders";
import { loginTo } from "../watch/imap/login";

type Checks = Record<string, () => Promise<string>>;

/** After a login that fails there is no other check, and so no second try. */
export async function accountChecks(watch: WatchOptions): Promise<Checks> {
  try {
    const address = addressOf(watch.url);
    const client = await (await loginTo(address, watch))({ disableAutoIdle: true });
    const line = client.secureConnection ? "encrypted" : "unencrypted, within this computer";
    return {
      login: async () => `${address.user} on ${address.host}, ${line}`,
      folders: () => checkFolders(client),
      server: () => checkServer(client).finally(() => client.logout()),
    };
  } catch (error) {
    return { login: () => Promise.reject(error) };
  }
}

async function checkFolders(client: ImapFlow): Promise<string> {
  const folders = foldersAmong(await client.list(), client.capabilities.has("X-GM-EXT-1"));
  if (!folders.some(({ use }) => use === "junk"))
    throw new CommandError("the account has no junk folder. Make one named Junk.");
  return folders.flatMap(({ use, serverPath }) => (use ? `${use} is ${serverPath}` : [])).join(", ");
}

async function checkServer(client: ImapFlow): Promise<string> {
  const has = (capability: string): boolean => client.capabilities.has(capability);
  // A folder that is opened only for reading does not say which keywords it keeps.
  const { permanentFlags, readOnly } = await client.mailboxOpen("INBOX");
  if (readOnly) throw new CommandError("the inbox can only be read.");
  const copies = has("UIDPLUS")
    ? "moves by copying"
    : "moves by copying, and leaves the original marked as deleted";
  return [
    has("IDLE") ? "tells of new mail" : "must be asked for new mail",
    has("MOVE") ? "moves mail" : copies,
    permanentFlags?.has("\\*") === false ? "keeps no keywords, so mail is not tagged" : "keeps keywords",
  ].join("; ");
}
