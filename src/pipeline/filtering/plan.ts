// What a verdict or a lesson means for a message: its flags, tags and folder.

import { type Bucket, bucketWithFolder } from "../../engine/buckets/bucket";
import { folderFor, serves } from "../../engine/buckets/reach";
import { type Failure, failureOf } from "../../engine/chaff-error";
import type { Actions } from "../../engine/data/settings";
import { type Decision, wasJudged } from "../../engine/decision/decide";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { remainingChange } from "../../engine/mail/mail-change";
import type { MailChange, Message } from "../../engine/mail/message-ref";
import { JUNK_TAG, MOVED_TAG, UNSURE_TAG } from "../../engine/mail/own-tags";
import type { FolderMap } from "../common/folder-map";
import { type Folder, NO_FOLDER } from "../mail-host";
import type { Records } from "../records";

export interface Plan {
  change: MailChange;
  /** Why the message cannot be moved, though it should be. */
  moveFailure: Failure | null;
}

export const LEAVE_ALONE: Plan = { change: {}, moveFailure: null };

export class Planner {
  constructor(
    private readonly records: Records,
    private readonly folders: FolderMap,
  ) {}

  /** The decision without a bucket that is not for this message's account. */
  withinAccount(message: Message, decision: Decision): Decision {
    const bucket = this.records.buckets.find(({ id }) => id === decision.bucketId);
    const accountId = this.folders.find(message.folderId)?.accountId;
    const isBeyond = bucket && accountId !== undefined && !serves(bucket, accountId, this.folders.accounts);
    return isBeyond ? { ...decision, bucketId: null } : decision;
  }

  /** `earlier` is the row of its last verdict. */
  forDecision(message: Message, { verdict, reason, bucketId }: Decision, earlier?: HistoryRow): Plan {
    if (verdict === "junk") return this.asJunk(message);
    if (verdict === "unsure" && wasJudged(reason)) {
      const target = (): Folder | undefined =>
        reason.kind === "maybeRescued" ? undefined : this.folders.unsureFolderFor(message.folderId);
      return this.byActions(message, this.records.settings.unsureActions, UNSURE_TAG, target);
    }
    const bucket = this.records.buckets.find(({ id }) => id === bucketId);
    const rescued = reason.kind === "taught" && message.junk ? { junk: false } : {};
    const cleared = earlier && isWaiting(earlier) ? this.asGood(message, earlier) : plan(message, rescued);
    return combined(cleared, bucket ? this.inBucket(message, bucket) : LEAVE_ALONE);
  }

  /** Whoever read it has seen it where it is, so it stays. Junk is tagged all the same. */
  forRead(message: Message, { verdict }: Decision): Plan {
    return verdict === "junk"
      ? plan(message, { addTags: [JUNK_TAG], removeTags: [UNSURE_TAG] })
      : LEAVE_ALONE;
  }

  asJunk(message: Message): Plan {
    const { folders } = this;
    const target = (): Folder | undefined =>
      folders.isJunk(message.folderId) ? undefined : folders.junkFolderFor(message.folderId);
    const byActions = this.byActions(message, this.records.settings.junkActions, JUNK_TAG, target);
    return combined(byActions, plan(message, { removeTags: [UNSURE_TAG] }));
  }

  /** For mail that the command has seen on the server. Its recipe would take a move into Junk for the user's answer. */
  asOwnMove(message: Message, planned: Plan): Plan {
    const { moveTo } = planned.change;
    const goesToJunk = moveTo !== undefined && this.folders.isJunk(moveTo) && this.folders.isOnServer(moveTo);
    return goesToJunk ? combined(planned, plan(message, { addTags: [MOVED_TAG] })) : planned;
  }

  /** Takes back what Chaff did to the message, and returns it to where it came from. */
  asGood(message: Message, row: HistoryRow | undefined): Plan {
    const { folders } = this;
    const read = row?.deeds.includes("markedRead") ? false : undefined;
    return plan(message, { junk: false, read, removeTags: [JUNK_TAG, UNSURE_TAG, MOVED_TAG] }, () => {
      if (!folders.isJunk(message.folderId) && !folders.isUnsure(message.folderId)) return undefined;
      const origin = row?.originFolderId ?? message.folderId;
      const isHome = !folders.isJunk(origin) && !folders.isUnsure(origin) && !folders.isIn(origin, "trash");
      return (isHome ? folders.find(origin) : undefined) ?? folders.inboxFor(message.folderId);
    });
  }

  /** A correction also takes the message out of the other buckets, but removes only Chaff's own tags. Null is no bucket. */
  inBucket(message: Message, bucket: Bucket | null, correction?: { ownTags: readonly string[] }): Plan {
    const others = correction ? this.records.buckets.filter(({ id }) => id !== bucket?.id) : [];
    const addTags = bucket?.tag ? [bucket.tag] : [];
    const removeTags = others.flatMap(({ tag }) =>
      tag && tag !== bucket?.tag && correction?.ownTags.includes(tag) ? tag : [],
    );
    return plan(message, { addTags, removeTags }, () => {
      const { folders } = this;
      const accountId = folders.find(message.folderId)?.accountId ?? "";
      const folderId = bucket && folderFor(bucket, accountId, folders.accounts);
      if (folderId) return folders.get(folderId);
      return bucketWithFolder(others, message.folderId) && folders.inboxFor(message.folderId);
    });
  }

  private byActions(message: Message, actions: Actions, tag: string, target: () => Folder | undefined): Plan {
    const marks = { junk: actions.markJunk || undefined, read: actions.markRead || undefined };
    return plan(message, { ...marks, addTags: actions.tag ? [tag] : [] }, actions.move ? target : undefined);
  }
}

/** Where both move the message, the second has its way. */
export function combined(first: Plan, second: Plan): Plan {
  const tags = (side: "addTags" | "removeTags"): string[] =>
    [first, second].flatMap(({ change }) => change[side] ?? []);
  return {
    change: { ...first.change, ...second.change, addTags: tags("addTags"), removeTags: tags("removeTags") },
    moveFailure: first.moveFailure ?? second.moveFailure,
  };
}

function plan(message: Message, wish: MailChange, target?: () => Folder | undefined): Plan {
  if (message.folderId === NO_FOLDER) return LEAVE_ALONE;
  const change = remainingChange(message, wish);
  try {
    const moveTo = target?.()?.id;
    return {
      change: moveTo && moveTo !== message.folderId ? { ...change, moveTo } : change,
      moveFailure: null,
    };
  } catch (error) {
    return { change, moveFailure: failureOf(error) };
  }
}
