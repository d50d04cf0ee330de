// What the record of senders says of one message.

import type { MailFacts } from "../tokens/analysis";
import { type Acquaintance, acquaintanceOf } from "./acquaintance";
import { domainOf } from "./authentication";
import { mailFromDomain, sentKindOf, wroteToDomain } from "./record";
import { isUnprovenSelf } from "./sender";
import type { SenderBook } from "./sender-book";
import { isSharedDomain } from "./shared-domains";
import { type Standing, standingOf } from "./standing";
import { type Warning, warningsAbout } from "./warnings";

/** A standing that says something, an answer to the user's mail, or a bounce of it. */
export type RecordKind = Exclude<Standing, "stranger" | "mixed" | "unusual"> | "reply" | "ownBounce";

export function byRecord(
  book: SenderBook | undefined,
  facts: MailFacts,
  ownAddresses: ReadonlySet<string>,
): { kind?: RecordKind; warnings: Warning[] } {
  if (!book) return { warnings: [] };
  const { returnedId, authentication, references } = facts;
  // Anyone who has seen the user's mail, as on a list, can quote its Message-ID.
  if (returnedId !== null && authentication.sender !== "failed" && sentKindOf(book, returnedId) !== undefined)
    return { kind: "ownBounce", warnings: [] };
  const met = acquaintanceOf(book, facts);
  if (!met || ownAddresses.has(met.sender.address)) return { warnings: [] };
  const standing = standingOf(book, met);
  const warnings = warningsAbout(book, met, standing, facts);
  if (isUnprovenSelf(facts)) return { warnings };
  const wasJunked = standing === "junked" || standing === "fallen";
  const isAnswer = references.some((id) => (sentKindOf(book, id) ?? "automatic") !== "automatic");
  // People answer from their other address. A look-alike or a forgery in a thread is a break-in.
  if (isAnswer && !wasJunked && met.proof !== "failed" && warnings.every(({ kind }) => kind === "name"))
    return { kind: "reply", warnings };
  if (standing === "stranger" && warnings.length === 0 && isOfFirmWrittenTo(book, met, facts))
    return { kind: "knownDomain", warnings };
  const saysNothing = standing === "stranger" || standing === "mixed" || standing === "unusual";
  return saysNothing ? { warnings } : { kind: standing, warnings };
}

/** A help desk answers from another address, under a clerk's name, and often without the user's Message-ID. */
function isOfFirmWrittenTo(book: SenderBook, { sender, carrier }: Acquaintance, facts: MailFacts): boolean {
  const domain = domainOf(sender.address);
  const isOutsiders = carrier !== null && (sender.writer !== undefined || facts.isListMail);
  return (
    sender.proof === "passed" &&
    !isOutsiders &&
    !isSharedDomain(domain) &&
    wroteToDomain(book, domain) &&
    mailFromDomain(book, domain).junk === 0
  );
}
