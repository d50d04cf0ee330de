export interface Folder {
  id: string;
  accountId: string;
  name: string;
  path: string;
  /** 0 at the top of its account. */
  depth: number;
  use: "inbox" | "junk" | "archives" | "sent" | "drafts" | "templates" | "outbox" | "trash" | null;
  /** False for Sent, Drafts, Templates, Outbox, Trash and junk, and the folders inside them. */
  filterable: boolean;
}

export interface Account {
  id: string;
  name: string;
  type: string;
  addresses: string[];
  /** In tree order. */
  folders: Folder[];
}
