// The deny-list entries that would stop a message and its kind.
import { hostOfAddress } from "../mail/addresses";
import { asciiSpelling } from "../mail/domain-spellings";
import type { MailFacts } from "../tokens/analysis";
import { domainOf } from "./authentication";
import { belongsToHost } from "./names";
import type { Sender } from "./sender";
import type { SenderBook } from "./sender-book";
import { carriedOf, type IsListed, listMatches, patternsOver } from "./sender-lists";
import { isSharedDomain } from "./shared-domains";
import { NAME_PREFIX, namePattern, toListPattern, WILDCARD_PREFIX } from "./wide-patterns";

export interface BlockChoice {
  kind: "address" | "host" | "domain" | "suffix" | "name";
  pattern: string;
  /** `shared`: many people send from there, or the user does. `forged`: it would hit whom the message poses as. */
  caution: "shared" | "forged" | null;
}

export type Blockable = Pick<Sender, "address" | "name" | "writer">;

/** The narrowest first. One that a more exact entry of the allow-list would overrule is left out. */
export function blockChoicesFor(
  facts: MailFacts,
  isListed: IsListed,
  ownAddresses: ReadonlySet<string>,
  book?: SenderBook,
): BlockChoice[] {
  const [address = ""] = facts.from;
  const [host, domain] = [hostOfAddress(address), domainOf(address)];
  const carried = carriedOf(facts, book);
  const writer = carried?.writer;
  const isManyPeoples = (each: string): boolean =>
    isSharedDomain(domainOf(each)) || [...ownAddresses].some((own) => domainOf(own) === domainOf(each));
  const isShared = carried !== null || isManyPeoples(address);
  // An established suffix holds too much honest mail that the user has yet to get.
  const suffix = facts.signs.includes("throwAwaySuffix") && host.slice(host.lastIndexOf(".") + 1);
  const candidates: [BlockChoice["kind"], string | null | undefined | false, boolean][] = [
    ["address", writer, !!writer && ownAddresses.has(writer)],
    [
      "domain",
      writer && domainOf(writer) !== domain && WILDCARD_PREFIX + domainOf(writer),
      !!writer && isManyPeoples(writer),
    ],
    ["address", address, carried !== null || ownAddresses.has(address)],
    ["host", asciiSpelling(host) !== domain && `@${host}`, isShared],
    ["domain", WILDCARD_PREFIX + domain, isShared],
    ["suffix", suffix && WILDCARD_PREFIX + suffix, false],
    ["name", namePattern(facts.name), !!writer && belongsToHost(facts.name, address)],
  ];
  const unallowed = addressToUnallow(facts, book);
  return candidates.flatMap(([kind, text, isShared]) => {
    const pattern = text && toListPattern(text);
    if (!pattern) return [];
    const isIt = (other: string): boolean => asciiSpelling(other) === asciiSpelling(pattern);
    const afterwards: IsListed = (list, other) =>
      list === "deny" ? isIt(other) : !isIt(other) && other !== unallowed && isListed(list, other);
    const match = listMatches(facts, afterwards, ownAddresses, undefined, book).find(({ forged }) => !forged);
    const isForged = facts.authentication.sender === "failed" && kind !== "suffix" && kind !== "name";
    const caution = isShared ? "shared" : isForged ? "forged" : null;
    return match?.list === "deny" ? { kind, pattern, caution } : [];
  });
}

/** Blocking takes the writer off the allow-list, unless someone else only poses as them. */
export function addressToUnallow(facts: MailFacts, book?: SenderBook): string | null {
  const { from, authentication } = facts;
  if (from.length !== 1 || authentication.sender === "failed") return null;
  const carried = carriedOf(facts, book);
  return carried ? (carried.isTrusted ? carried.writer : null) : (from[0] ?? null);
}

export function covers(pattern: string, { address, name, writer }: Blockable): boolean {
  if (pattern.startsWith(NAME_PREFIX)) return namePattern(name) === pattern;
  return [address, writer?.address].some(
    (each) => each !== undefined && patternsOver(asciiSpelling(each)).includes(asciiSpelling(pattern)),
  );
}
