// What is asked of the server, in the pipeline's ids.
import type { FetchMessageObject, FetchQueryObject, ImapFlow, MailboxObject, SearchObject } from "imapflow";
import { ChaffError } from "../../../engine/chaff-error";
import { groupBy } from "../../../engine/group-by";
import { pathOf } from "../../../pipeline/mail-host";
import type { Journal } from "../records/journal";
import { type Connection, Offline } from "./connection";
import { foldersAmong, type ServerFolder } from "./folders";
import { epochOf, type ImapMessage, idOf, messageOf, SUMMARY, uidOf } from "./message";

/** Asking for a message that the server cannot read may cost the connection, so that is not repeated soon. */
const UNREADABLE_MS = 3_600_000;

export interface Opened {
  client: ImapFlow;
  mailbox: MailboxObject;
  isFresh: boolean;
  /** Changes with the folder's UIDVALIDITY. An id of another epoch names no message. */
  epoch: number;
}

export class Server {
  folders: ServerFolder[] = [];
  private readonly unreadableUntil = new Map<number, number>();

  constructor(
    readonly connection: Connection,
    private readonly journal: Journal,
  ) {}

  async listFolders(): Promise<void> {
    const listed = await this.connection.use((client) => client.list());
    if (!listed.some(({ path }) => path === "INBOX")) throw new ChaffError("folderMissing", "INBOX");
    this.folders = foldersAmong(listed, this.connection.has("X-GM-EXT-1"));
  }

  pathOf(folderId: string): string {
    const folder = this.folders.find(({ id }) => id === folderId);
    if (!folder) throw new ChaffError("folderMissing", pathOf(folderId));
    return folder.serverPath;
  }

  async inFolder<Result>(folderId: string, task: (opened: Opened) => Promise<Result>): Promise<Result> {
    return this.connection.inFolder(this.pathOf(folderId), (client, mailbox, isFresh) => {
      const [epochs, key] = [
        this.journal.table<string, number>("epochs"),
        `${mailbox.uidValidity} ${folderId}`,
      ];
      const epoch = epochs.get(key) ?? this.journal.nextNumber("epochs");
      if (!epochs.get(key)) epochs.set(key, epoch);
      return task({ client, mailbox, isFresh, epoch });
    });
  }

  /** `stamp` changes with the folder's mail, and with its flags where the server has CONDSTORE. */
  async status(folderId: string): Promise<{ total: number; unread: number; stamp: string }> {
    const query = { messages: true, unseen: true, uidNext: true, uidValidity: true, highestModseq: true };
    const status = await this.connection.use(async (client) => {
      const answer = await client.status(this.pathOf(folderId), query);
      if (!answer) throw new ChaffError("folderMissing", pathOf(folderId));
      return answer;
    });
    const { messages: total = 0, unseen: unread = 0, uidNext, uidValidity, highestModseq } = status;
    return { total, unread, stamp: [total, unread, uidNext, uidValidity, highestModseq].join() };
  }

  /** Of those that are there. One whose headers cannot be read has none. */
  async summaries(folderId: string, ids: readonly number[]): Promise<ImapMessage[]> {
    const fetched = await this.fetch(folderId, ids, SUMMARY);
    return ids.flatMap((id) => {
      const each = fetched.get(id);
      return each ? messageOf(folderId, id, each === "unreadable" ? {} : each) : [];
    });
  }

  /** By id, without those that are gone or marked as deleted. One bad message does not stop the others. */
  async fetch(
    folderId: string,
    ids: readonly number[],
    query: FetchQueryObject,
  ): Promise<Map<number, FetchMessageObject | "unreadable">> {
    const found = new Map<number, FetchMessageObject | "unreadable">();
    for (const [id, time] of this.unreadableUntil) if (time < Date.now()) this.unreadableUntil.delete(id);
    for (const id of ids) if (this.unreadableUntil.has(id)) found.set(id, "unreadable");
    const worked = (some: readonly number[]): Promise<boolean> =>
      this.fetchInto(found, folderId, some, query).then(
        () => true,
        (error: unknown) => {
          if (error instanceof Offline) throw error;
          return false;
        },
      );
    const unfetched = (among: readonly number[]): number[] => among.filter((id) => !found.has(id));
    let left = unfetched(ids).sort((a, b) => a - b);
    while (left.length > 0 && !(await worked(left))) {
      const [first, ...rest] = unfetched(left);
      if (first !== undefined && !(await worked([first]))) {
        // If the folder cannot even be opened, the message is not to blame.
        await this.inFolder(folderId, async () => undefined);
        found.set(first, "unreadable");
        this.unreadableUntil.set(first, Date.now() + UNREADABLE_MS);
      }
      left = rest;
    }
    for (const [id, each] of found)
      if (each !== "unreadable" && each.flags?.has("\\Deleted")) found.delete(id);
    return found;
  }

  private fetchInto(
    found: Map<number, FetchMessageObject | "unreadable">,
    folderId: string,
    ids: readonly number[],
    query: FetchQueryObject,
  ): Promise<void> {
    return this.inFolder(folderId, async ({ client, epoch }) => {
      const uids = new Set(groupBy(ids, epochOf).get(epoch)?.map(uidOf));
      if (uids.size === 0) return;
      // The server may also tell of flags that another program has changed.
      for await (const each of client.fetch([...uids], query, { uid: true }))
        if (uids.has(each.uid) && (each.source ?? each.headers)) found.set(idOf(epoch, each.uid), each);
      if (!client.usable) throw new ChaffError("noAnswer");
    });
  }
}

/** In the order of arrival. Mail that is marked as deleted counts as gone. */
export async function idsMatching(
  { client, epoch, mailbox }: Opened,
  query: SearchObject,
): Promise<number[]> {
  const uids = await client.search({ ...query, deleted: false }, { uid: true });
  if (!uids) throw new ChaffError("unexpected", `the server cannot search ${mailbox.path}`);
  return uids.map((uid) => idOf(epoch, uid)).sort((a, b) => a - b);
}
