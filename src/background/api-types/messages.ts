import type { Reason } from "../../engine/decision/decide";
import type { Verdict } from "../../engine/decision/verdict";
import type { HistoryEntry } from "../../engine/history/history-row";
import type { NamedFinding } from "../../engine/junk/reasons";
import type { ListName } from "../../engine/senders/list-entry";
import type { Warning } from "../../engine/senders/warnings";
import type { NamedToken } from "../../engine/tokens/token-kinds";

/** `selected`: the selection in the front window. `displayed`: its open message. Then identities on two lists, and the queue's keys. */
export type Target =
  | "selected"
  | "displayed"
  | { messageIds: number[] }
  | { historyIds: number[] }
  | { maybeNotJunk: string[] }
  | { misfiled: string[] }
  | { queued: string[] };

export interface Evidence extends NamedToken {
  junk: number;
  good: number;
  /** Its pull on the rating: above zero towards junk, below towards good. */
  pull: number;
}

export interface Explanation {
  sender: string | null;
  subject: string;
  /** As of now. `rating` is the model's even where a list or rule decides; null if it cannot judge. */
  rating: number | null;
  verdict: Verdict;
  reason: Reason;
  /** What moved the rating, where that decided. */
  findings?: NamedFinding[];
  warnings?: Warning[];
  /** What Chaff did when the message came. */
  history: HistoryEntry | null;
  listed: { address: ListName | null; domain: ListName | null };
  /** Every token, strongest first. */
  evidence: Evidence[];
  bucketId: number | null;
  /** Likeliest first. */
  buckets: { id: number; probability: number; evidence: (NamedToken & { pull: number })[] }[];
}
