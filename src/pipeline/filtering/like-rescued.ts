import { decide } from "../../engine/decision/decide";
import { loadFolderMap } from "../common/folder-map";
import { analysesOf } from "../common/read-messages";
import { steppingAside } from "../common/tasks";
import type { Changes } from "../learning/undo-record";
import type { InTurn } from "../pipeline";
import { decisionContextFor } from "./decision-context";
import { isOpen, type Likeness, ROWS_SEARCHED } from "./likeness";
import { readAgain } from "./read-again";

const MOST_OFFERED = 50;

/** Near copies of the rescued mail, and its senders' other mail if that no longer rates as junk. Nothing is moved. */
export async function offerLike(pipeline: InTurn, rescued: Likeness): Promise<Changes["history"]> {
  const folders = await loadFolderMap(pipeline);
  const junked = (await pipeline.records.history.latest("junk", ROWS_SEARCHED)).filter(
    (row) =>
      isOpen(row) &&
      row.likeRescuedAt === undefined &&
      folders.isJunk(row.place.folderId) &&
      rescued.isLike(row),
  );
  const copies = junked.filter((row) => rescued.isCopy(row));
  // Mail that was moved on a server may not be readable until its folder is opened. It is offered unseen.
  const others = junked.filter((row) => !rescued.isCopy(row));
  const reads = await steppingAside(pipeline, readAgain(pipeline, others.slice(0, MOST_OFFERED)));
  const context = await decisionContextFor(pipeline, analysesOf(reads));
  const stillJunk = new Set(
    reads.filter(({ analysis }) => decide(analysis, context).verdict === "junk").map(({ row }) => row),
  );
  const chosen = [...copies, ...others.filter((row) => !stillJunk.has(row))].slice(0, MOST_OFFERED);
  const ids = chosen.map(({ id }) => id);
  const offered = await pipeline.records.history.edit(
    ids,
    (row) => isOpen(row) && { likeRescuedAt: pipeline.clock.now() },
  );
  return offered.map((before) => ({ id: before.id, before }));
}
