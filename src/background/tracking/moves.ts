// What follows from a move or a copy that Thunderbird reports, by who made it.
import { refOf } from "../../engine/mail/message-ref";
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import { forgetOwnActions } from "../../thunderbird/messages/own-actions";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { enqueueAnnounced } from "./enqueue";
import { learnFromMoves } from "./from-moves";
import { recordFailedMoves, recordFiledByFilter, recordMoves } from "./message-locations";
import { isDatedSince } from "./track-folder";
import { rememberUserMoves, takeBackUndone } from "./undone-moves";
import { type Actor, type SelectionState, whoMoved } from "./who-acted";

type Attributed = Move & { actor: Actor };

export async function handleMoves(
  store: Store,
  reported: readonly Move[],
  selectionState: SelectionState,
): Promise<void> {
  const folders = await loadFolderMap(store);
  const moves = await attributed(store, folders, reported, selectionState);
  const foreign = moves.filter(({ byChaff }) => !byChaff);
  await forgetOwnActions(foreign.map(({ from }) => from));
  await store.deferrals.dropMarks(foreign.map(({ from }) => from));
  await recordMoves(store, folders, moves);
  await store.deferrals.follow(moves);
  await noteDestinations(store, folders, moves, true);

  const unselected = foreign.filter(({ from }) => !selectionState.wasSelected(from));
  const undone = await takeBackUndone(
    store,
    unselected.map(({ to }) => to),
  );
  const meant = foreign.filter(({ to }) => !undone.has(to));
  await rememberUserMoves(
    store,
    meant.filter(({ actor }) => actor !== "filter"),
  );
  await joinToLastAction(
    store,
    meant.filter(({ from, to }) => folders.isJunk(from.folderId) !== folders.isJunk(to.folderId)),
  );
  await learnFromMoves(store, folders, meant);
}

/** Thunderbird's Junk button flags a message and then moves it. Chaff's Undo takes back both. */
async function joinToLastAction({ database }: Store, moves: readonly Move[]): Promise<void> {
  const last = moves.length > 0 ? await database.getMeta("lastAction") : undefined;
  if (!last) return;
  const byFingerprint = new Map(moves.map((move) => [move.from.fingerprint, move]));
  const mail = last.mail.map((each) => {
    const move = byFingerprint.get(each.message.fingerprint);
    const isOneClick =
      move?.from.folderId === each.message.folderId &&
      each.change.junk === !move.from.junk &&
      !each.change.moveTo;
    return isOneClick
      ? { message: refOf(move.to), change: { ...each.change, moveTo: move.from.folderId } }
      : each;
  });
  await database.atomically(() => database.putMeta("lastAction", { ...last, mail }));
}

export async function handleCopies(
  store: Store,
  reported: readonly Move[],
  selectionState: SelectionState,
): Promise<void> {
  const folders = await loadFolderMap(store);
  const copies = await attributed(store, folders, reported, selectionState);
  // The originals come first, or they would be announced as mail that Chaff has met before.
  const originals = copies.filter(({ actor }) => actor === "filter").map(({ from }) => from);
  for (const [folderId, group] of Map.groupBy(originals, (message) => message.folderId))
    await enqueueAnnounced(store, folderId, group);
  await noteDestinations(store, folders, copies, false);
  await recordFailedMoves(
    store,
    reported.filter(({ byChaff }) => byChaff),
  );
}

async function attributed(
  store: Store,
  folders: FolderMap,
  moves: readonly Move[],
  selectionState: SelectionState,
): Promise<Attributed[]> {
  const actors = await whoMoved(store, folders, moves, selectionState);
  return moves.map((move, index) => ({ ...move, actor: actors[index] ?? "unknown" }));
}

/** What a message filter files in a watched folder is new mail there. */
async function noteDestinations(
  store: Store,
  folders: FolderMap,
  moves: readonly Attributed[],
  moved: boolean,
): Promise<void> {
  const filtered: Attributed[] = [];
  for (const move of moves.filter(({ actor, to }) => actor === "filter" && folders.isWatched(to.folderId))) {
    // Filters also run on the old mail of a new account.
    const source = await store.folders.get(move.from.folderId);
    if (!source?.firstDownload || isDatedSince(move.from, source)) filtered.push(move);
  }
  const isFiltered = new Set(filtered);
  for (const [byChaff, group] of Map.groupBy(
    moves.filter((move) => !isFiltered.has(move)),
    (move) => move.byChaff,
  )) {
    await recordFiledByFilter(
      store,
      group.map(({ to }) => to),
      byChaff,
    );
  }
  for (const [folderId, group] of Map.groupBy(filtered, ({ to }) => to.folderId)) {
    const messages = group.map(({ to }) => to);
    const rows = moved
      ? (await store.history.byFingerprint(messages.map(({ fingerprint }) => fingerprint))).flat()
      : [];
    const overtaken = rows.filter(({ place }) => place.folderId === folderId);
    const historyIds = new Map(overtaken.map(({ place, id }) => [place.fingerprint, id]));
    await enqueueAnnounced(store, folderId, messages, { byFilter: true, historyIds });
  }
}
