// What the record of senders says of one message.

import type { MailFacts } from "../tokens/analysis";
import { wasSent } from "./record";
import { senderOf } from "./sender";
import type { SenderBook } from "./sender-book";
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
  if (facts.returnedId !== null && wasSent(book, facts.returnedId))
    return { kind: "ownBounce", warnings: [] };
  const sender = senderOf(facts);
  if (!sender || ownAddresses.has(sender.address)) return { warnings: [] };
  const standing = standingOf(book, sender);
  const warnings = warningsAbout(book, sender, standing, facts);
  const wasJunked = standing === "junked" || standing === "fallen";
  // People answer from their other address. A look-alike or a forgery in a thread is a break-in.
  if (
    !wasJunked &&
    warnings.every(({ kind }) => kind === "name") &&
    facts.references.some((id) => wasSent(book, id))
  )
    return { kind: "reply", warnings };
  const saysNothing = standing === "stranger" || standing === "mixed" || standing === "unusual";
  return saysNothing ? { warnings } : { kind: standing, warnings };
}
