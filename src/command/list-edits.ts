import type { Label } from "../engine/decision/verdict";
import { listEdits, movedPatterns } from "../engine/senders/list-editing";
import {
  type EntryId,
  type ListEntry,
  type ListName,
  onOtherList,
  toPattern,
} from "../engine/senders/list-entry";
import type { SenderBook } from "../engine/senders/sender-book";
import { carriedOf, ownReturnPath, senderOfAnswer, soleSender } from "../engine/senders/sender-lists";
import type { MailFacts } from "../engine/tokens/analysis";
import { ownAddressesIn } from "./database/lookup";
import type { DatabaseRecords } from "./database/records";
import type { Options } from "./options/options";
import { printable, writeJson, writeOutput } from "./streams";

/** The addresses in From and Return-Path, and a carrier's writer. A From that names several is never allowed. */
export function sendersOf(facts: MailFacts, list: ListName, book?: SenderBook): string[] {
  const from = list === "allow" ? [soleSender(facts)] : facts.from;
  return patternsAmong([...from, facts.returnPath, carriedOf(facts, book)?.writer ?? null]);
}

/** Those of them that stand for this sender alone, and so may be put on a list for the message's sake. */
export function ownSendersOf(facts: MailFacts, list: ListName, book?: SenderBook): string[] {
  const carried = carriedOf(facts, book);
  if (carried) return patternsAmong([carried.writer]);
  return sendersOf({ ...facts, returnPath: ownReturnPath(facts) }, list);
}

/** Those whose place on the allow-list teaching may change: not forged, and not the user, whom forgers pose as. */
export function trustableSenders(
  facts: MailFacts,
  label: Label,
  { places, lessons: { senders } }: DatabaseRecords,
): string[] {
  const own = ownAddressesIn({ places, senders });
  const sender = senderOfAnswer(facts, label, own, senders);
  const { returnPathFailed, sender: proof } = facts.authentication;
  const isRuledOut =
    proof === "failed" || returnPathFailed || facts.isFromRecipient || carriedOf(facts, senders);
  return patternsAmong([sender, isRuledOut ? null : ownReturnPath(facts)]).filter(
    (address) => !own.has(address) && address !== facts.deliveredTo,
  );
}

function patternsAmong(addresses: readonly (string | null)[]): string[] {
  return [...new Set(addresses.flatMap((address) => toPattern(address ?? "") ?? []))];
}

/** As in qsf, the deny-list changes only where the mark is given twice. */
export function listToEdit({ lists, mark }: Options): ListName | null {
  if (lists.deny && mark?.doubled) return "deny";
  return lists.allow ? "allow" : null;
}

/**
 * Junk puts senders on the deny-list and takes them off the allow-list. Good mail does the reverse.
 * Returns the entries that came from the other list.
 */
export async function markSenders(
  { lists }: DatabaseRecords,
  { list, patterns, origin }: { list: ListName; patterns: readonly string[]; origin: ListEntry["origin"] },
  label: Label,
): Promise<EntryId[]> {
  const adding = (list === "deny") === (label === "junk");
  const changes = await lists.edit(listEdits(list, patterns, adding ? origin : null, Date.now()));
  return movedPatterns(changes).map((pattern) => ({ list, pattern }));
}

/** Prints `fields` for `--json`. With or without that, it names the entries that changed lists. */
export function reportEdit(moved: readonly EntryId[], { json }: Options, fields: object): void {
  if (json) writeJson({ ...fields, ...(moved.length > 0 && { moved: moved.map(({ pattern }) => pattern) }) });
  else
    for (const id of moved)
      writeOutput(
        `Moved ${printable(id.pattern)} from the ${onOtherList(id).list}-list to the ${id.list}-list.\n`,
      );
}
