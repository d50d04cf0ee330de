import type { Failure } from "../../engine/chaff-error";
import type { Label } from "../../engine/decision/verdict";
import type { Stage } from "../../engine/filter";
import type { Decline } from "../../engine/junk/decline";
import type { DayCounts } from "../../pipeline/history-views";
import type { Job, OldMail, UndoDetails } from "../../pipeline/results";
import type { LastAction } from "../../pipeline/rows";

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
