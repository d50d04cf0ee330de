import { type Bucket, bucketWithFolder } from "../../engine/buckets/bucket";
import { ChaffError } from "../../engine/chaff-error";
import { type AccountSettings, DEFAULT_ACCOUNT, type Settings } from "../../engine/data/settings";
import { type Account, addressesOf, type Folder, pathOf } from "../mail-host";
import type { Core } from "../pipeline";

export async function loadFolderMap({ mail, records }: Core): Promise<FolderMap> {
  const { settings, buckets } = records;
  return new FolderMap(await mail.accounts(), settings, buckets);
}

/** The host's folders, and the part that the settings give each. */
export class FolderMap {
  readonly ownAddresses: ReadonlySet<string>;
  private readonly byId: Map<string, Folder>;

  constructor(
    readonly accounts: Account[],
    private readonly settings: Settings,
    private readonly buckets: readonly Bucket[],
  ) {
    this.byId = new Map(accounts.flatMap(({ folders }) => folders.map((folder) => [folder.id, folder])));
    this.ownAddresses = addressesOf(accounts);
  }

  get all(): Folder[] {
    return [...this.byId.values()];
  }

  get watched(): Folder[] {
    return this.all.filter(({ id }) => this.isWatched(id));
  }

  get tracked(): Folder[] {
    return this.all.filter(({ id }) => this.isTracked(id));
  }

  /** The Sent folders of the accounts that are switched on. */
  get sentIds(): string[] {
    return this.all.map(({ id }) => id).filter((id) => this.isIn(id, "sent") && this.isEnabled(id));
  }

  find(id: string): Folder | undefined {
    return this.byId.get(id);
  }

  get(id: string): Folder {
    const folder = this.find(id);
    if (!folder) throw new ChaffError("folderMissing", pathOf(id));
    return folder;
  }

  /** False for an account that is switched off, and for news and feeds. */
  isEnabled(folderId: string): boolean {
    return this.byId.has(folderId) && this.settingsFor(folderId).enabled;
  }

  isWatched(folderId: string): boolean {
    if (!this.isEnabled(folderId) || !this.isFilterable(folderId)) return false;
    return (
      this.settingsFor(folderId).watchedFolderIds?.includes(folderId) ?? this.find(folderId)?.use === "inbox"
    );
  }

  /** Chaff keeps track of the folders of junk and buckets too, in order to notice what another program moves in and out. */
  isTracked(folderId: string): boolean {
    if (this.isWatched(folderId)) return true;
    const isOwnJunkFolder = this.find(folderId)?.use === "junk" || this.isChosenAs(folderId, "junkFolderId");
    return (
      (isOwnJunkFolder || this.bucketIn(folderId) !== undefined) &&
      this.isEnabled(folderId) &&
      !this.isIn(folderId, "trash")
    );
  }

  /** An inbox, a watched folder, an archive, or one of the folders by year and month that archiving makes. */
  isForKeeping(folderId: string): boolean {
    const use = this.find(folderId.replace(/(\/\d{4}(-\d\d)?)+$/, ""))?.use;
    return use === "archives" || this.find(folderId)?.use === "inbox" || this.isWatched(folderId);
  }

  shareAccount(folderId: string, otherId: string): boolean {
    return this.byId.has(folderId) && this.find(folderId)?.accountId === this.find(otherId)?.accountId;
  }

  bucketIn(folderId: string): number | undefined {
    return bucketWithFolder(this.buckets, folderId)?.id;
  }

  /** An inbox, or a folder that takes a part of its mail by kind. Nobody has looked at what lies unread there. */
  getsNewMail(folderId: string): boolean {
    return (
      this.find(folderId)?.use === "inbox" || bucketWithFolder(this.buckets, folderId)?.kind !== undefined
    );
  }

  /** The other tracked folders of this folder's account. */
  trackedBeside(folderId: string): string[] {
    const ids = this.accountOf(folderId)?.folders.map(({ id }) => id) ?? [];
    return ids.filter((id) => id !== folderId && this.isTracked(id));
  }

  isOnServer(folderId: string): boolean {
    return this.accountOf(folderId)?.type === "imap";
  }

  isFilterable(folderId: string): boolean {
    return this.find(folderId)?.filterable === true && !this.isJunk(folderId);
  }

  isJunk(folderId: string): boolean {
    return this.isIn(folderId, "junk") || this.isChosenAs(folderId, "junkFolderId");
  }

  isUnsure(folderId: string): boolean {
    return this.isChosenAs(folderId, "unsureFolderId");
  }

  /** True for a folder of that use and for those inside it. */
  isIn(folderId: string, use: Folder["use"]): boolean {
    for (let id = folderId; id.includes("/"); id = id.slice(0, id.lastIndexOf("/"))) {
      if (this.find(id)?.use === use) return true;
    }
    return false;
  }

  /** Where junk from this folder goes. Throws with the cause if there is no such place. */
  junkFolderFor(folderId: string): Folder {
    const { junkFolderId } = this.settingsFor(folderId);
    const folder = junkFolderId === null ? this.sibling(folderId, "junk") : this.get(junkFolderId);
    if (!folder) throw new ChaffError("noJunkFolder", this.accountOf(folderId)?.name);
    return folder;
  }

  unsureFolderFor(folderId: string): Folder | undefined {
    const { unsureFolderId } = this.settingsFor(folderId);
    return unsureFolderId === null ? undefined : this.get(unsureFolderId);
  }

  /** The inbox that mail in this junk or unsure folder most likely came from. */
  inboxFor(folderId: string): Folder | undefined {
    const chooser = this.accounts.find(({ id }) => {
      const { junkFolderId, unsureFolderId } = this.settings.accounts[id] ?? DEFAULT_ACCOUNT;
      return junkFolderId === folderId || unsureFolderId === folderId;
    });
    const inboxes = [this.sibling(folderId, "inbox"), ...(chooser?.folders ?? []), ...this.all];
    return inboxes.find((folder) => folder?.use === "inbox");
  }

  private isChosenAs(folderId: string, part: "junkFolderId" | "unsureFolderId"): boolean {
    return Object.values(this.settings.accounts).some((account) => account[part] === folderId);
  }

  private sibling(folderId: string, use: Folder["use"]): Folder | undefined {
    return this.accountOf(folderId)?.folders.find((folder) => folder.use === use);
  }

  private accountOf(folderId: string): Account | undefined {
    return this.accounts.find(({ id }) => id === this.find(folderId)?.accountId);
  }

  private settingsFor(folderId: string): AccountSettings {
    return this.settings.accounts[this.find(folderId)?.accountId ?? ""] ?? DEFAULT_ACCOUNT;
  }
}
