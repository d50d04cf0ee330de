import { ChaffError } from "../engine/chaff-error";
import {
  entryKey,
  type ListEntry,
  type ListName,
  MAX_LIST_ENTRIES,
  toPattern,
} from "../engine/senders/list-entry";
import { digestPattern, ownReturnPath, soleSender, trustableSender } from "../engine/senders/sender-lists";
import type { MailFacts } from "../engine/tokens/analysis";
import type { Contents } from "./database/contents";
import { ownAddressesIn } from "./database/lookup";
import type { Options } from "./options/options";

/** The addresses in From and Return-Path. A From that names several is never allowed. */
export function sendersOf(facts: MailFacts, list: ListName): string[] {
  const from = list === "allow" ? [soleSender(facts)] : facts.from;
  return patternsAmong([...from, facts.returnPath]);
}

/** Those of them that stand for this sender alone, and so may be put on a list for the message's sake. */
export function ownSendersOf(facts: MailFacts, list: ListName): string[] {
  if (facts.isSharedAddress) return [];
  return sendersOf({ ...facts, returnPath: ownReturnPath(facts) }, list);
}

/** Those whose place on the allow-list teaching may change: not forged, and not the user, whom forgers pose as. */
export function trustableSenders(facts: MailFacts, { places }: Contents): string[] {
  const own = ownAddressesIn(places);
  const { sender, returnPathFailed } = facts.authentication;
  const returnPath = sender === "failed" || returnPathFailed ? null : ownReturnPath(facts);
  return patternsAmong([trustableSender(facts, own), returnPath]).filter((address) => !own.has(address));
}

function patternsAmong(addresses: readonly (string | null)[]): string[] {
  return [...new Set(addresses.flatMap((address) => toPattern(address ?? "") ?? []))];
}

/** As in qsf, the deny-list changes only where the mark is given twice. */
export function listToEdit({ lists, mark }: Options): ListName | null {
  if (lists.deny && mark?.doubled) return "deny";
  return lists.allow ? "allow" : null;
}

/** Junk puts senders on the deny-list and takes them off the allow-list. Good mail does the reverse. */
export function withMarkedSenders(
  contents: Contents,
  { list, patterns, origin }: { list: ListName; patterns: readonly string[]; origin: ListEntry["origin"] },
  label: "junk" | "good",
): Contents {
  const { data } = contents;
  const keysOf = (each: readonly string[]): Set<string> =>
    new Set(each.map((pattern) => entryKey({ list, pattern })));
  const adding = (list === "deny") === (label === "junk");
  // What the user adds by hand takes the place of an automatic entry.
  const dropped = keysOf(
    adding ? (origin === "manual" ? patterns : []) : [...patterns, ...patterns.map(digestPattern)],
  );
  const kept = data.lists.filter((entry) => !dropped.has(entryKey(entry)));
  const present = new Set(kept.map(entryKey));
  const time = Date.now();
  const added = (adding ? [...new Set(patterns)] : [])
    .map((pattern): ListEntry => ({ list, pattern, origin, time }))
    .filter((entry) => !present.has(entryKey(entry)));
  if (added.length > 0) checkListSize(kept.length + added.length);
  return { ...contents, data: { ...data, lists: [...kept, ...added] } };
}

export function checkListSize(entries: number): void {
  if (entries > MAX_LIST_ENTRIES)
    throw new ChaffError("limitReached", `The lists take ${MAX_LIST_ENTRIES} entries.`);
}
