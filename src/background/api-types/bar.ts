// All that the script in a message may ask. Types only.

import type { Decision } from "../../engine/decision/decide";
import type { Label } from "../../engine/decision/verdict";
import type { Settled } from "../../pipeline/rows";

/** The background knows which message asks. `messageId` only guards against its having changed. */
export type BarRequest = { bar: "show" | "undo" | "explain" } | { bar: Label | "block"; messageId: number };

export interface BarVerdict {
  /** `maybeGood` is good mail in a junk folder. `warned` is good mail that poses as someone else's. */
  kind: "junk" | "unsure" | "maybeGood" | "warned";
  decision: Decision;
  /** The answers that would change something. */
  offers: Label[];
}

export interface BarState {
  messageId: number;
  verdict: BarVerdict | null;
  /** The answer that Undo takes back. An answer that moves its message leaves the next one showing. */
  undo: { label: Label; ofThisMessage: boolean; also?: Settled } | null;
}
