// What the user has said of one sender's mail of one kind. The word is kept with its time, so the later one wins.

import type { Said, Topic } from "../data/said-times";
import type { Analysis } from "../tokens/analysis";
import { glanceAt } from "./glance";
import type { Kind } from "./kind";

/** The inbox, or the bucket of a kind. */
export type Destination = Kind | "inbox";

/** Without `goesTo` it takes an earlier one back. */
export type Correction = Pick<Topic, "kind" | "key" | "goesTo">;

type Sorted = Pick<Analysis, "kind" | "kindReason" | "facts">;

/** Null for a code, a reply and the like. Tidying one of those away must not hide the next. */
export function correctionTopic({ kind, kindReason, facts }: Sorted): Topic | null {
  const [address] = facts.from;
  if (!address) return null;
  if (kind) return { kind: "sender", key: `${kind} ${address}` };
  if (kindReason !== "doubt" && kindReason !== "person") return null;
  const { stays = "person" } = glanceAt({ address, name: facts.name, subject: facts.headers.subject });
  return stays === "person" ? { kind: "sender", key: `${kindReason} ${address}` } : null;
}

/** What it says of the sender that the user has put this message there. */
export function correctionOf(message: Sorted, goesTo: Destination): Correction | null {
  const topic = correctionTopic(message);
  // A person may write a circular. Their mail about an order, filed with the receipts, says nothing of their next.
  const isFiledAway = message.kindReason === "person" && goesTo === "notification";
  return topic && !isFiledAway ? { ...topic, goesTo } : null;
}

/** Those that are in force. */
export function correctionsAmong(said: readonly Said[]): Correction[] {
  return said.flatMap(({ kind, key, goesTo }) => (goesTo ? { kind, key, goesTo } : []));
}
