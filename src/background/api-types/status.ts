import type { Failure } from "../../engine/chaff-error";
import type { Label } from "../../engine/decision/verdict";
import type { Stage } from "../../engine/filter";
import type { Decline } from "../../engine/junk/decline";
import type { DayCounts } from "../../store/history/history-entry";
import type { LastAction, Settled } from "../../store/meta";
import type { Job } from "./jobs";

/** Unread mail that a folder held before Chaff first saw it. */
export interface OldMail {
  folderId: string;
  name: string;
  unread: number;
}

export interface Status {
  paused: boolean;
  /** Messages taught, and how many more the model needs before it can rate. */
  taught: Record<Label, number>;
  needed: Record<Label, number>;
  stage: Stage;
  today: DayCounts;
  /** The unsure messages without an answer, and the rows of the queue, which is what the badges count. */
  unsureWaiting: number;
  waiting: number;
  /** Junk that stayed where it came, as it had been read. */
  readJunk: number;
  /** An earlier version of Chaff did the training, and training again would help. */
  trainingOutdated: boolean;
  /** Chaff does much worse than it did. */
  decline: Decline | null;
  problems: (Failure & { count: number })[];
  oldMail: OldMail[];
  undo: Pick<LastAction, "action" | "count"> | null;
  undoDetails: UndoDetails | null;
  job: Job | null;
}

export interface UndoDetails extends NonNullable<Status["undo"]> {
  /** The subject of its one message, or its one list entry. */
  about: string | null;
  also?: Settled;
}
