// An IMAP account as the pipeline's host.
import { MAX_MESSAGE_BYTES } from "../../../engine/analyse";
import { ChaffError, failureOf } from "../../../engine/chaff-error";
import { groupBy } from "../../../engine/group-by";
import { isEmpty } from "../../../engine/mail/mail-change";
import type { Message, MessageRef } from "../../../engine/mail/message-ref";
import type { AnalyseOptions } from "../../../engine/tokens/analysis";
import { flattened } from "../../../pipeline/common/list-mail";
import type * as Host from "../../../pipeline/mail-host";
import type { Journal } from "../records/journal";
import { carryOut, type Step } from "./act";
import { ACCOUNT_ID } from "./folders";
import { uidOf } from "./message";
import { Mirror, newsIn, PORTION } from "./mirror";
import { type FetchSources, readAll } from "./read";
import { candidatesIn, matches } from "./search";
import type { Server } from "./server";

/** Each search for a message goes through its folder on the server. */
const FEW_SEARCHES = 20;

export class ImapHost implements Host.MailHost {
  account: Host.Account = { id: ACCOUNT_ID, name: "", type: "imap", addresses: [], folders: [] };
  private readonly mirrors = new Map<string, Mirror>();

  constructor(
    readonly server: Server,
    private readonly journal: Journal,
    private readonly isDryRun: boolean,
    private readonly onActed: (step: Step) => void,
  ) {}

  /** It holds nothing until it is started. */
  mirrorOf(folderId: string): Mirror {
    const mirror = this.mirrors.get(folderId) ?? new Mirror(folderId, this.server, this.journal);
    this.mirrors.set(folderId, mirror);
    return mirror;
  }

  async accounts(): Promise<Host.Account[]> {
    return [this.account];
  }

  async folderCounts(folderId: string): Promise<Host.FolderCounts> {
    const { total, unread } = this.mirrorOf(folderId).span ?? (await this.server.status(folderId));
    return { total, unread: Math.min(unread, total) };
  }

  async *pagesIn(
    folderId: string,
    pageSize = PORTION,
    filter: Host.MessageFilter = {},
  ): AsyncGenerator<Message[]> {
    const mirror = this.mirrorOf(folderId);
    const ids = await this.server.inFolder(folderId, (opened) => candidatesIn(opened, filter));
    const listed: Message[] = [];
    for (let at = 0; at < ids.length; at += PORTION) {
      const some = ids.slice(at, at + PORTION);
      const older = await this.server.summaries(
        folderId,
        some.filter((id) => mirror.isBeyond(id)),
      );
      const untold = this.untoldIds();
      const mirrored = some.flatMap((id) => (!untold.has(id) && mirror.get(id)) || []);
      listed.push(...[...older, ...mirrored].filter((message) => matches(message, filter)));
      while (listed.length >= pageSize) yield listed.splice(0, pageSize);
    }
    if (listed.length > 0) yield listed;
  }

  read<Item extends Host.Readable>(
    items: AsyncIterable<Item> | Iterable<Item>,
    options: AnalyseOptions,
    pace: Host.Pace<Item>,
  ): AsyncIterable<Host.Read<Item>[]> {
    return readAll(this.fetchSources, items, options, pace);
  }

  async readRaw({ folderId, id }: Message): Promise<string> {
    const source = (await this.fetchSources(folderId, [id])).get(id);
    if (!source || source === "unreadable")
      throw new ChaffError(source ? "messageUnreadable" : "messageMissing");
    return Buffer.from(source).toString("latin1");
  }

  async byId(ref: MessageRef): Promise<Message | null> {
    return (await this.byIds(ref.folderId, [ref]))[0] ?? null;
  }

  async locate(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
    const found = new Map<MessageRef, Message | null>();
    for (const [folderId, group] of groupBy(refs, (ref) => ref.folderId)) {
      const current = await this.byIds(folderId, group);
      // Mail that has come back must not be taken for an old arrival before the pipeline knows of its return.
      const taken = new Set([...this.untoldIds(), ...current.map((message) => message?.id)]);
      const mirror = this.mirrorOf(folderId);
      const twins = groupBy(current.includes(null) ? mirror.all : [], ({ fingerprint }) => fingerprint);
      let searches = uidOf(mirror.span?.first ?? 0) === 1 ? 0 : FEW_SEARCHES;
      for (const [index, ref] of group.entries()) {
        const isIt = ({ id, fingerprint }: Message): boolean =>
          fingerprint === ref.fingerprint && !taken.has(id);
        let message = current[index] ?? twins.get(ref.fingerprint)?.findLast(isIt);
        if (!message && searches-- > 0) message = (await this.namesakesOf(ref)).findLast(isIt);
        found.set(ref, message ?? null);
        taken.add(message?.id);
      }
    }
    return refs.map((ref) => found.get(ref) ?? null);
  }

  async locateAnywhere(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
    const found = await this.locate(refs);
    for (const [index, ref] of refs.entries())
      for (const { id } of this.account.folders)
        found[index] ??= (await this.locate([{ ...ref, folderId: id }]))[0] ?? null;
    return found;
  }

  async act(acts: readonly Host.Act[]): Promise<Host.ActResult[]> {
    const steps = acts.map(({ message, change }): Step => {
      const moveTo = change.moveTo === message.folderId ? undefined : change.moveTo;
      return {
        message,
        change: { ...change, moveTo },
        result: { marked: false, moved: false, failure: null },
      };
    });
    const real = steps.filter(({ change }) => !isEmpty(change));
    // The trails must know of an act before the server does.
    if (real.length > 0) await this.journal.flush();
    for (const group of groupBy(real, ({ message, change }) =>
      JSON.stringify([message.folderId, change]),
    ).values()) {
      if (this.isDryRun)
        for (const { change, result } of group)
          Object.assign(result, { marked: true, moved: !!change.moveTo });
      if (this.isDryRun) this.reflect(group);
      else await carryOut(this.server, group, () => this.reflect(group));
      for (const step of group) this.onActed(step);
    }
    return steps.map(({ result }) => result);
  }

  // What follows is for a host with a window, an address book or folders that it has not fetched.
  contactsAmong = async (): Promise<Set<string>> => new Set();
  asReadAt = (message: Message): Message => message;
  hasTag = async (): Promise<boolean> => true;
  ensureOwnTags = async (): Promise<void> => undefined;
  isGreyedOut = async (): Promise<boolean> => false;
  fetchUnopened = async (): Promise<string[]> => [];
  fetchFolders = async (): Promise<void> => undefined;
  isInFront = async (): Promise<boolean> => false;

  private readonly fetchSources: FetchSources = async (folderId, ids) => {
    const query = { flags: true, source: { maxLength: MAX_MESSAGE_BYTES } };
    const sources = new Map<number, Uint8Array | "unreadable">();
    for (const [id, each] of await this.server.fetch(folderId, ids, query)) {
      sources.set(id, (each !== "unreadable" && each.source) || "unreadable");
      // A verdict yields to a message's having been read, so that must be up to date.
      if (each !== "unreadable" && each.flags)
        this.mirrorOf(folderId).mark(id, { read: each.flags.has("\\Seen") });
    }
    return sources;
  };

  private reflect(steps: readonly Step[]): void {
    for (const { message, change, result } of steps) {
      const mirror = this.mirrorOf(message.folderId);
      const { addTags = [], removeTags = [], junk = message.junk } = change;
      const kept = (mirror.get(message.id)?.tags ?? []).filter((tag) => !removeTags.includes(tag));
      if (result.moved) mirror.remove([message]);
      else if (result.marked) mirror.mark(message.id, { junk, tags: [...new Set([...kept, ...addTags])] });
    }
  }

  private async byIds(folderId: string, refs: readonly MessageRef[]): Promise<(Message | null)[]> {
    const mirror = this.mirrorOf(folderId);
    const beyond = refs.map(({ id }) => id).filter((id) => mirror.isBeyond(id));
    const older = beyond.length > 0 ? await this.server.summaries(folderId, beyond).catch(noFolder) : [];
    const byId = new Map(older.map((message) => [message.id, message]));
    return refs.map(({ id, fingerprint }) => {
      const message = mirror.get(id) ?? byId.get(id);
      return message?.fingerprint === fingerprint ? message : null;
    });
  }

  private async namesakesOf({ folderId, headerMessageId, time = 0 }: MessageRef): Promise<Message[]> {
    const filter = { headerMessageId, fromDate: new Date(time) };
    return headerMessageId ? flattened(this.pagesIn(folderId, PORTION, filter)).catch(noFolder) : [];
  }

  private untoldIds(): Set<number> {
    const untold = newsIn(this.journal).all.flatMap((news) => (news.kind === "come" ? news.messages : []));
    return new Set(untold.map(({ id }) => id));
  }
}

function noFolder(error: unknown): Message[] {
  if (failureOf(error).code !== "folderMissing") throw error;
  return [];
}
