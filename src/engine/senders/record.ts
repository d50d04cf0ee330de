// The record of senders: what each lesson adds to the book, and how the book answers for a sender. The book is
// exactly the sum of the lessons, so it follows an undo, and a backup needs only the lessons.

import { type Label, labelOf } from "../decision/verdict";
import type { Labelled } from "../lessons/lesson";
import { withUnicodeDomains } from "../mail/domain-spellings";
import { remembering } from "../mail/remembering";
import { foldAsLatin } from "../text/fold";
import { DAY_MS } from "../time";
import { domainOf, type Proof } from "./authentication";
import type { Mailbox } from "./mailbox";
import { belongsToHost, isFullName, isPersonal, nameKeyOf, skeletonOf } from "./names";
import type { BookEntry, SenderBook } from "./sender-book";
import { isSharedDomain } from "./shared-domains";

/** A fact about an address. `vouched` and `junked` are the user's own answers, `good` and `junk` only where the mail lay. */
export interface Dealing {
  kind: "good" | "vouched" | "junk" | "junked" | "wrote";
  proof: Proof;
  /** Exact for the user's answers. Other mail goes by its month, which keeps the facts few. */
  time: number;
  /** The key of the name that was used, or the address of the writer whom the message named. */
  who: string;
  count: number;
}

const ANSWERS = { good: "vouched", junk: "junked" } as const;
const MONTH_MS = 30 * DAY_MS;
/** Shorter domains are too often one letter apart by chance. */
const SHORTEST_IMITATED = 8;

export function bookEntriesOf(lesson: Labelled): BookEntry[] {
  const { sender, sent, category, origin, time, identity } = lesson;
  const month = (date: number): number => Math.floor(Math.min(date, time) / MONTH_MS) * MONTH_MS;
  if (sent) {
    return [
      [`sent ${identity}`, sent.kind ?? ""],
      ...(sent.from ? [["own", sent.from] as const] : []),
      ...(sent.answers ? [[`answered ${sent.answers}`, ""] as const] : []),
      ...sent.recipients.flatMap((each): BookEntry[] => [
        [`address ${each.address}`, `wrote unknown ${month(time)} ${nameKeyOf(each.name)}`],
        ...(sent.kind ? [[`wrote ${domainOf(each.address)}`, ""] as const] : []),
        ...entriesOfCorrespondent(each, true),
      ]),
    ];
  }
  if (!sender) return [];
  const { address, name, date = time, isShared, writer, list } = sender;
  // A failure that a list caused must not make a forgery look usual.
  const proof = list && sender.proof === "failed" ? "unknown" : sender.proof;
  const label = labelOf(category);
  const kind = origin === "user" ? ANSWERS[label] : label;
  const when = origin === "user" ? time : month(date);
  const who = writer?.address ?? nameKeyOf(name);
  const entries: BookEntry[] = [[`address ${address}`, `${kind} ${proof} ${when} ${who}`]];
  if (list && label === "good") entries.push([`list ${list}`, ""]);
  if (isShared)
    return writer && label === "good" ? [...entries, ...entriesOfCorrespondent(writer, false)] : entries;
  const domain = domainOf(address);
  // Only proof shows that the domain had a part in the message.
  if (proof === "passed" && !isSharedDomain(domain)) entries.push([`domain ${domain}`, label]);
  return label === "good" ? [...entries, ...entriesOfCorrespondent(sender, false)] : entries;
}

/** What an impostor could borrow. */
function entriesOfCorrespondent({ address, name }: Mailbox, wasWrittenTo: boolean): BookEntry[] {
  const domain = domainOf(address);
  const nameKey = nameKeyOf(name);
  const isPerson =
    isFullName(nameKey) && (wasWrittenTo || isSharedDomain(domain) || isPersonal(name, address));
  const ownsName = isPerson || (nameKey !== "" && belongsToHost(name, address) && !isPersonal(name, address));
  const shape = skeletonOfDomain(domain);
  return [
    ...(ownsName ? [[`name ${nameKey}`, address] as const] : []),
    ...halvesOf(shape, shape.length).map((half) => [half, domain] as const),
  ];
}

export function dealingsWith(book: SenderBook, address: string): Dealing[] {
  return book.get(`address ${address}`).map(([fact, count]) => {
    const [kind, proof, time, ...who] = fact.split(" ");
    return { kind, proof, time: Number(time), who: who.join(" "), count } as Dealing;
  });
}

/** How many confirmed messages of each kind have come from a registered domain. */
export function mailFromDomain(book: SenderBook, domain: string): Record<Label, number> {
  return { good: 0, junk: 0, ...Object.fromEntries(book.get(`domain ${domain}`)) };
}

/** The addresses under which the user knows this name, the most used first. */
export function addressesNamed(book: SenderBook, name: string): string[] {
  return book
    .get(`name ${nameKeyOf(name)}`)
    .toSorted(([, a], [, b]) => b - a)
    .map(([address]) => address);
}

/** The user has had good mail through a list in this registered domain. */
export function isKnownList(book: SenderBook, domain: string): boolean {
  return book.get(`list ${domain}`).length > 0;
}

export function wroteToDomain(book: SenderBook, domain: string): boolean {
  return book.get(`wrote ${domain}`).length > 0;
}

export function ownAddressesOf(book: SenderBook): string[] {
  return book.get("own").map(([address]) => address);
}

/** Undefined for mail that the user did not send. Empty where an earlier version noted it. */
export function sentKindOf(book: SenderBook, messageId: string): string | undefined {
  return book.get(`sent ${messageId}`)[0]?.[0];
}

export function wasAnswered(book: SenderBook, messageId: string): boolean {
  return book.get(`answered ${messageId}`).length > 0;
}

/** Correspondents' domains, among them all that are one edit or less from this one in how they look. */
export function domainsNear(book: SenderBook, domain: string): string[] {
  const shape = skeletonOfDomain(domain);
  const lengths =
    shape.length < SHORTEST_IMITATED ? [shape.length] : [shape.length, shape.length - 1, shape.length + 1];
  return [
    ...new Set(
      lengths
        .flatMap((length) => halvesOf(shape, length))
        .flatMap((half) => book.get(half).map(([known]) => known)),
    ),
  ];
}

export const skeletonOfDomain = remembering((domain): string =>
  skeletonOf(foldAsLatin(withUnicodeDomains(domain))),
);

/** An edit, or a swap of neighbours, leaves one of two halves as it is if a letter stands between them. */
function halvesOf(shape: string, length: number): string[] {
  if (length < SHORTEST_IMITATED) return [`whole ${shape}`];
  // The suffix is common to many, so the second half gets more letters.
  const first = (length - 4) >> 1;
  return [`start ${length} ${shape.slice(0, first)}`, `end ${length} ${shape.slice(first + 1 - length)}`];
}
