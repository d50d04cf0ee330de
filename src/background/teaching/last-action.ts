import type { LastAction } from "../../store/meta";
import type { Store } from "../../store/store";
import type { UndoDetails } from "../api";

/** What Undo would take back, so that it can be named. */
export async function undoDetailsOf(store: Store, last: LastAction | undefined): Promise<UndoDetails | null> {
  if (!last) return null;
  const { action, count, lists, history, also } = last;
  const [row] = action === "list" || !history[0] ? [] : await store.history.get([history[0].id]);
  const about = action === "list" ? lists.at(-1)?.pattern : row?.subject;
  return { action, count, about: count === 1 && about ? about : null, also };
}
