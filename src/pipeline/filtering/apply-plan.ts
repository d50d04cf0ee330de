import { isEmpty } from "../../engine/mail/mail-change";
import { type Message, type MessageRef, refOf } from "../../engine/mail/message-ref";
import { JUNK_TAG, MOVED_TAG, UNSURE_TAG } from "../../engine/mail/own-tags";
import type { Acting } from "../../engine/trails/observations";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { steppingAside } from "../common/tasks";
import { type Act, type ActResult, isOverdueMove } from "../mail-host";
import type { InTurn, Pipeline } from "../pipeline";
import { observe } from "./observe";

/** What the trail needs to know of an act. */
export type FollowedAct = Act & Pick<Acting, "historyId" | "afterwards">;

/** Thunderbird sends a server up to two commands for each message's marks, and one for a move of any number. */
const MOST_MARKED_FIRST = 3;

/** Acts, and tells the trails before and after. Others have their turns while a server is slow. */
export async function applyChanges(pipeline: InTurn, acts: readonly FollowedAct[]): Promise<ActResult[]> {
  const { mail, records } = pipeline;
  await mail.ensureOwnTags(
    acts.flatMap(({ change }) => change.addTags ?? []),
    records.buckets,
  );
  const folders = await loadFolderMap(pipeline);
  const planned = movesFirst(acts, folders);
  await observe(
    pipeline,
    folders,
    planned.flatMap(({ message, change, historyId, afterwards }) =>
      isEmpty(change) ? [] : { kind: "acting", message, change, historyId, afterwards },
    ),
  );
  const results = await steppingAside(pipeline, mail.act(planned));
  await observe(
    pipeline,
    folders,
    planned.flatMap(({ message, change: { moveTo } }, index) => {
      const result = results[index] as ActResult;
      const state = result.moved ? "done" : "failed";
      return moveTo && !isOverdueMove(result) ? { kind: "acted", message, moveTo, state } : [];
    }),
  );
  // Marks that wait for a move are set only where it is made.
  return results.map((result, index) =>
    planned[index] === acts[index] ? result : { ...result, marked: result.moved || isOverdueMove(result) },
  );
}

/** Many messages leave a server's folder at once, and get their marks where they land. */
function movesFirst(acts: readonly FollowedAct[], folders: FolderMap): readonly FollowedAct[] {
  const leavesServer = ({ message, change }: Act): boolean =>
    change.moveTo !== undefined && change.moveTo !== message.folderId && folders.isOnServer(message.folderId);
  if (acts.filter(leavesServer).length <= MOST_MARKED_FIRST) return acts;
  return acts.map((each) => {
    const { moveTo, ...marks } = each.change;
    // The server reads this tag as the message moves.
    const change = { moveTo, ...(marks.addTags?.includes(MOVED_TAG) && { addTags: [MOVED_TAG] }) };
    return leavesServer(each) && !isEmpty(marks) ? { ...each, change, afterwards: marks } : each;
  });
}

export function placeAfter({ message, change }: Act, moved: boolean): MessageRef {
  return { ...refOf(message), folderId: moved && change.moveTo ? change.moveTo : message.folderId };
}

/** The messages with any tags that Chaff on another computer has set, which show only once they exist here. */
export async function withOwnTagsShown(pipeline: Pipeline, messages: readonly Message[]): Promise<Message[]> {
  const { mail, records } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const isShared = messages.some(({ folderId }) => folders.isOnServer(folderId));
  if (!isShared || ((await mail.hasTag(JUNK_TAG)) && (await mail.hasTag(UNSURE_TAG)))) return [...messages];
  await mail.ensureOwnTags([JUNK_TAG, UNSURE_TAG], records.buckets);
  return Promise.all(messages.map(async (message) => (await mail.byId(message)) ?? message));
}
