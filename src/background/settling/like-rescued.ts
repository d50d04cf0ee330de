import { decide } from "../../engine/decision/decide";
import type { Store } from "../../store/store";
import { loadFolderMap } from "../folder-map";
import { decisionContextFor } from "../new-mail/decision-context";
import { analysesOf } from "../reading/read-messages";
import { steppingAside } from "../runtime/tasks";
import { isOpen, type Likeness, ROWS_SEARCHED } from "./likeness";
import { readAgain } from "./read-again";
import type { Changes } from "./undo-record";

const MOST_OFFERED = 50;

/** Near copies of the rescued mail, and its senders' other mail if that no longer rates as junk. Nothing is moved. */
export async function offerLike(store: Store, rescued: Likeness): Promise<Changes["history"]> {
  const folders = await loadFolderMap(store);
  const junked = (await store.history.latest("junk", ROWS_SEARCHED)).filter(
    (row) =>
      isOpen(row) &&
      row.likeRescuedAt === undefined &&
      folders.isJunk(row.place.folderId) &&
      rescued.isLike(row),
  );
  const copies = junked.filter((row) => rescued.isCopy(row));
  // Mail that was moved on a server may not be readable until its folder is opened. It is offered unseen.
  const others = junked.filter((row) => !rescued.isCopy(row));
  const reads = await steppingAside(readAgain(store, others.slice(0, MOST_OFFERED)));
  const context = await decisionContextFor(store, analysesOf(reads));
  const stillJunk = new Set(
    reads.filter(({ analysis }) => decide(analysis, context).verdict === "junk").map(({ row }) => row),
  );
  const chosen = [...copies, ...others.filter((row) => !stillJunk.has(row))].slice(0, MOST_OFFERED);
  const ids = chosen.map(({ id }) => id);
  const offered = await store.history.edit(ids, (row) => isOpen(row) && { likeRescuedAt: Date.now() });
  return offered.map((before) => ({ id: before.id, before }));
}
