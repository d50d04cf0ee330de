// The deny-list entries that would stop a message and its kind.
import { hostOfAddress } from "../mail/addresses";
import { asciiSpelling } from "../mail/domain-spellings";
import type { MailFacts } from "../tokens/analysis";
import { domainOf } from "./authentication";
import type { Mailbox } from "./sender";
import { type IsListed, listMatches, patternsOver } from "./sender-lists";
import { isSharedDomain } from "./shared-domains";
import { NAME_PREFIX, namePattern, toListPattern, WILDCARD_PREFIX } from "./wide-patterns";

export interface BlockChoice {
  kind: "address" | "host" | "domain" | "suffix" | "name";
  pattern: string;
  /** `shared`: many people send from there, or the user does. `forged`: it would hit whom the message poses as. */
  caution: "shared" | "forged" | null;
}

/** The narrowest first. One that a more exact entry of the allow-list would overrule is left out. */
export function blockChoicesFor(
  facts: MailFacts,
  isListed: IsListed,
  ownAddresses: ReadonlySet<string>,
): BlockChoice[] {
  const [address = ""] = facts.from;
  const [host, domain] = [hostOfAddress(address), domainOf(address)];
  const isOwnDomain = [...ownAddresses].some((own) => domainOf(own) === domain);
  const isShared = facts.isSharedAddress || isSharedDomain(domain) || isOwnDomain;
  // An established suffix holds too much honest mail that the user has yet to get.
  const suffix = facts.signs.includes("throwAwaySuffix") && host.slice(host.lastIndexOf(".") + 1);
  const candidates: [BlockChoice["kind"], string | null | false, boolean][] = [
    ["address", address, facts.isSharedAddress || ownAddresses.has(address)],
    ["host", asciiSpelling(host) !== domain && `@${host}`, isShared],
    ["domain", WILDCARD_PREFIX + domain, isShared],
    ["suffix", suffix && WILDCARD_PREFIX + suffix, false],
    ["name", namePattern(facts.name), false],
  ];
  const unallowed = addressToUnallow(facts);
  return candidates.flatMap(([kind, text, isShared]) => {
    const pattern = text && toListPattern(text);
    if (!pattern) return [];
    const isIt = (other: string): boolean => asciiSpelling(other) === asciiSpelling(pattern);
    const afterwards: IsListed = (list, other) =>
      list === "deny" ? isIt(other) : !isIt(other) && other !== unallowed && isListed(list, other);
    const match = listMatches(facts, afterwards, ownAddresses).find(({ forged }) => !forged);
    const isForged = facts.authentication.sender === "failed" && kind !== "suffix" && kind !== "name";
    const caution = isShared ? "shared" : isForged ? "forged" : null;
    return match?.list === "deny" ? { kind, pattern, caution } : [];
  });
}

/** Blocking takes the sender off the allow-list, unless someone else only poses as them. */
export function addressToUnallow({ from, authentication }: MailFacts): string | null {
  return from.length === 1 && authentication.sender !== "failed" ? (from[0] ?? null) : null;
}

export function covers(pattern: string, { address, name }: Mailbox): boolean {
  if (pattern.startsWith(NAME_PREFIX)) return namePattern(name) === pattern;
  return patternsOver(asciiSpelling(address)).includes(asciiSpelling(pattern));
}
