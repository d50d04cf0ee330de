// Which of the messages in the folders of one side are learned from. On Gmail one message lies in several
// folders, so what is left out in one is left out in all, and the rest is taken once.

import type { Label } from "../../engine/decision/verdict";
import type { Message } from "../../engine/mail/message-ref";
import { UNSURE_TAG } from "../../engine/mail/own-tags";
import type { FolderMap } from "../common/folder-map";
import { firstMessagesIn, messagesDatedWithin, PAGE_SIZE } from "../common/list-mail";
import type { Folder, MailHost, MessageFilter } from "../mail-host";
import type { TrainingRequest } from "../results";

/** A search for mail that is left out, and the date back to which it has been made. */
interface Search {
  folderId: string;
  filter: MessageFilter;
  doneFrom: number;
  /** Finds mail sent under an address that Thunderbird does not know as the user's. */
  isForSent?: true;
}

/** A first run lists no more of a Sent folder, however far back an archive's mail goes. */
const MOST_SENT_LISTED = 2000;

export class TrainingFilter {
  /** Messages left out so far. */
  skipped = 0;
  /** Messages that were passed over, as another folder had them too. */
  twins = 0;
  private readonly leftOut = new Set<number>();
  private readonly takenFrom = new Map<number, string>();
  private readonly searches: Search[];

  constructor(
    private readonly mail: MailHost,
    private readonly folders: FolderMap,
    private readonly request: TrainingRequest,
    private readonly label: Label,
    private readonly allMailIds: readonly string[],
  ) {
    this.searches = label === "good" ? this.searchesForDoubtful() : [];
  }

  skipsUnreadIn(folderId: string): boolean {
    const getsNewMail = this.folders.getsNewMail(folderId) || this.allMailIds.includes(folderId);
    return this.label === "good" && this.request.skipUnreadInbox && getsNewMail;
  }

  /** Twins have one date, so they are looked for only as far back as these messages go, or to `since`. */
  async sift(messages: readonly Message[], since = Infinity): Promise<Message[]> {
    for (const search of this.searches) {
      const others = messages.filter(({ folderId }) => this.mayHoldTwins(folderId, search));
      if (others.length === 0) continue;
      await this.searchBack(
        search,
        others.reduce((oldest, { time }) => Math.min(oldest, time), since),
      );
    }
    return messages.filter((message) => {
      const { fingerprint, folderId } = message;
      if (this.leftOut.has(fingerprint) || this.isDoubtful(message)) this.skipped++;
      else if ((this.takenFrom.get(fingerprint) ?? folderId) !== folderId) this.twins++;
      else return this.takenFrom.set(fingerprint, folderId);
      return false;
    });
  }

  /** Nobody has vouched for these as good incoming mail. Junk is junk even under the user's own address. */
  private isDoubtful(message: Message): boolean {
    if (this.label === "junk") return false;
    const { junk, tags, read, folderId } = message;
    return (
      junk || tags.includes(UNSURE_TAG) || (!read && this.skipsUnreadIn(folderId)) || this.wasSent(message)
    );
  }

  /** A note to oneself did come in, and whoever chooses the Sent folder means it. */
  private wasSent({ sender, recipients, folderId }: Message): boolean {
    if (!this.isOwn(sender) || this.folders.isIn(folderId, "sent")) return false;
    return !(this.isInbox(folderId) && recipients.some((each) => this.isOwn(each)));
  }

  private isOwn(mailbox: string): boolean {
    return this.folders.ownAddresses.has((/<([^<>]*)>$/.exec(mailbox)?.[1] ?? mailbox).toLowerCase());
  }

  private isInbox(folderId: string): boolean {
    return this.folders.find(folderId)?.use === "inbox";
  }

  private mayHoldTwins(folderId: string, search: Search): boolean {
    if (!search.isForSent) return folderId !== search.folderId;
    return !this.isInbox(folderId) && this.folders.shareAccount(folderId, search.folderId);
  }

  private searchesForDoubtful(): Search[] {
    return this.folders.all.flatMap(({ id, use }): Search[] => {
      const isChosen = this.request.good.folderIds.includes(id);
      // Not `fromMe: false`: such a query never answers.
      if (use === "sent" && !isChosen)
        return [{ folderId: id, filter: {}, doneFrom: Infinity, isForSent: true }];
      const filters: MessageFilter[] = this.folders.isUnsure(id) && !isChosen ? [{}] : [];
      if (isChosen || use === "inbox") {
        filters.push({ junk: true }, { tags: { mode: "any", tags: { [UNSURE_TAG]: true } } });
      }
      if (use === "inbox" && this.skipsUnreadIn(id)) filters.push({ read: false });
      return filters.map((filter) => ({ folderId: id, filter, doneFrom: Infinity }));
    });
  }

  private async searchBack(search: Search, from: number): Promise<void> {
    if (from >= search.doneFrom) return;
    const filter = { ...search.filter, ...messagesDatedWithin(from, search.doneFrom) };
    let left = search.isForSent && this.request.recentOnly ? MOST_SENT_LISTED : Infinity;
    for await (const page of this.mail.pagesIn(search.folderId, PAGE_SIZE, filter)) {
      for (const { fingerprint, sender } of page) {
        if (!(search.isForSent && this.isOwn(sender))) this.leftOut.add(fingerprint);
      }
      left -= page.length;
      if (left <= 0) break;
    }
    search.doneFrom = from;
  }
}

/**
 * Gmail's All Mail has the role of an archive, but mail gets there without anyone's having seen it.
 * These have unread mail, and give themselves away by holding the inbox's or the sent mail too.
 */
export async function allMailAmong(
  host: MailHost,
  folders: FolderMap,
  chosen: readonly Folder[],
): Promise<string[]> {
  const ids: string[] = [];
  for (const { id, use } of chosen) {
    if (use !== "archives" || !folders.isOnServer(id) || (await host.folderCounts(id)).unread === 0) continue;
    for (const other of folders.all) {
      if (!folders.shareAccount(other.id, id) || (other.use !== "inbox" && other.use !== "sent")) continue;
      if (await holdsFirstOf(host, id, other.id)) ids.push(id);
    }
  }
  return ids;
}

async function holdsFirstOf(host: MailHost, folderId: string, otherId: string): Promise<boolean> {
  const [first] = await firstMessagesIn(host, otherId, {}, 1);
  if (!first?.headerMessageId) return false;
  return (await firstMessagesIn(host, folderId, { headerMessageId: first.headerMessageId }, 1)).length > 0;
}
