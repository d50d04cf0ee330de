// The newest messages of a tracked folder, as they were last seen. What differs from that is the news.
import type { Message } from "../../../engine/mail/message-ref";
import type { Mark } from "../../../engine/trails/trail";
import type { Update } from "../../../pipeline/mail-host";
import type { Journal, Table } from "../records/journal";
import { epochOf, type ImapMessage, idOf, marksOf, uidOf } from "./message";
import { idsMatching, type Opened, type Server } from "./server";

const MOST_KEPT = 2000;
/** A flood comes in portions, so that memory stays flat. */
export const PORTION = 500;

/** It is stored together with the mirror, and stays until the pipeline has taken it in. */
export type News =
  | { kind: "gone"; messages: Message[] }
  | { kind: "come"; folderId: string; messages: Message[] }
  | { kind: "marked"; updates: Update[] };

interface Span {
  /** The mirror has all messages from this id on, and before `next`. */
  first: number;
  next: number;
  /** The folder's counts, without the mail that the mirror has yet to take in. */
  total: number;
  unread: number;
}

export class Mirror {
  /** More has come than one portion. */
  isBehind = false;
  /** The folder's status before the last look. */
  stamp = "";
  private flagsAt: bigint | undefined;
  private readonly messages: Table<number, ImapMessage>;
  private readonly spans: Table<string, Span>;

  constructor(
    readonly folderId: string,
    private readonly server: Server,
    private readonly journal: Journal,
  ) {
    this.messages = journal.table(`mirror ${folderId}`);
    this.spans = journal.table("spans");
  }

  get span(): Span | undefined {
    return this.spans.get(this.folderId);
  }

  get all(): ImapMessage[] {
    return this.messages.all;
  }

  get(id: number): ImapMessage | undefined {
    return this.messages.get(id);
  }

  /** Whether the message is older than all that the mirror holds, so that only the server knows of it. */
  isBeyond(id: number): boolean {
    return !this.span || (epochOf(id) === epochOf(this.span.first) && id < this.span.first);
  }

  /** Takes in what the folder holds, none of which is news. */
  async start(): Promise<void> {
    const { unread } = await this.server.status(this.folderId);
    const [ids, epoch] = await this.server.inFolder(this.folderId, async (opened) => {
      await refresh(opened);
      return [await idsMatching(opened, {}), opened.epoch] as const;
    });
    const kept = ids.slice(-MOST_KEPT);
    const messages: ImapMessage[] = [];
    for (let at = 0; at < kept.length; at += PORTION)
      messages.push(...(await this.server.summaries(this.folderId, kept.slice(at, at + PORTION))));
    this.messages.keepNewest(0);
    for (const message of messages) this.messages.set(message.id, message);
    const first = (ids.length > MOST_KEPT && kept[0]) || idOf(epoch, 1);
    this.spans.set(this.folderId, { first, next: (ids.at(-1) ?? first - 1) + 1, total: ids.length, unread });
  }

  /** So that tracking the folder again starts from what it holds by then. */
  forget(): void {
    this.messages.keepNewest(0);
    this.spans.delete(this.folderId);
  }

  /** Returns whether any mail has left. */
  async look(withFlags: boolean): Promise<boolean> {
    const [fresh, gone] = await this.server.inFolder(this.folderId, async (opened) => {
      await refresh(opened);
      // All of its mail is then told of again, and the pipeline knows by the fingerprints what is new.
      if (epochOf(this.span?.first ?? 0) !== opened.epoch) this.startEpoch(opened.epoch);
      const { first, next } = this.span as Span;
      const ids = await idsMatching(opened, { uid: `${uidOf(first)}:*` });
      const present = new Set(ids);
      const gone = this.all.filter(({ id }) => !present.has(id));
      this.remove(gone);
      if (gone.length > 0) this.tell({ kind: "gone", messages: gone });
      if (withFlags) await this.lookAtFlags(opened);
      return [ids.filter((id) => id >= next), gone] as const;
    });
    const portion = fresh.slice(0, PORTION);
    const last = portion.at(-1);
    if (last !== undefined) this.add(await this.server.summaries(this.folderId, portion), last + 1);
    this.isBehind = fresh.length > PORTION;
    return gone.length > 0;
  }

  /** For what has left by Chaff's own move too, which is no news. */
  remove(messages: readonly Pick<Message, "id">[]): void {
    for (const { id } of messages) this.messages.delete(id);
    if (messages.length > 0) this.edit(({ total }) => ({ total: Math.max(0, total - messages.length) }));
  }

  /** Returns the message as it is now, if that differs. */
  mark(id: number, marks: Partial<ImapMessage>): ImapMessage | undefined {
    const before = this.get(id);
    const after = before && { ...before, ...marks };
    if (!after || JSON.stringify(after) === JSON.stringify(before)) return undefined;
    this.messages.set(id, after);
    return after;
  }

  edit(change: (span: Span) => Partial<Span>): void {
    if (this.span) this.spans.set(this.folderId, { ...this.span, ...change(this.span) });
  }

  private startEpoch(epoch: number): void {
    this.messages.keepNewest(0);
    this.flagsAt = undefined;
    this.edit(() => ({ first: idOf(epoch, 1), next: idOf(epoch, 1), total: 0 }));
  }

  private add(messages: ImapMessage[], next: number): void {
    for (const message of messages) this.messages.set(message.id, message);
    const overflows = this.messages.rows.size > MOST_KEPT;
    this.messages.keepNewest(MOST_KEPT);
    const [oldest = next] = this.messages.rows.keys();
    this.edit(({ first, total }) => ({
      next,
      first: overflows ? oldest : first,
      total: total + messages.length,
    }));
    this.tell({ kind: "come", folderId: this.folderId, messages });
  }

  private async lookAtFlags({ client, mailbox, epoch }: Opened): Promise<void> {
    const [oldest] = this.messages.rows.keys();
    if (oldest === undefined) return;
    const range = `${uidOf(oldest)}:${uidOf((this.span as Span).next - 1)}`;
    const { highestModseq } = mailbox;
    const changed = await client.fetchAll(range, { flags: true }, { uid: true, changedSince: this.flagsAt });
    this.flagsAt = highestModseq;
    const updates = changed.flatMap(({ uid, flags }): Update | [] => {
      const before = this.get(idOf(epoch, uid));
      const message = before && flags && this.mark(before.id, marksOf(flags));
      const marks = message ? marksBetween(before, message) : [];
      return message && marks.length > 0 ? { message, marks, isSelected: false } : [];
    });
    if (updates.length > 0) this.tell({ kind: "marked", updates });
  }

  private tell(news: News): void {
    newsIn(this.journal).set(this.journal.nextNumber("news"), news);
  }
}

export function newsIn(journal: Journal): Table<number, News> {
  return journal.table("news");
}

/** A server shows new mail only after a command. */
async function refresh({ client, isFresh }: Opened): Promise<void> {
  if (!isFresh) await client.noop();
}

function marksBetween(before: ImapMessage, after: ImapMessage): Mark[] {
  return [
    ...(after.starred && !before.starred ? ["starred" as const] : []),
    ...after.tags.filter((tag) => !before.tags.includes(tag)).map((tag): Mark => `tagged ${tag}`),
    ...before.tags.filter((tag) => !after.tags.includes(tag)).map((tag): Mark => `untagged ${tag}`),
  ];
}
