// What a lesson keeps of the people behind its message.

import * as v from "valibot";
import { asciiSpelling } from "../mail/domain-spellings";
import { INVISIBLE } from "../text/fold";
import type { MailFacts } from "../tokens/analysis";
import { domainOf } from "./authentication";
import type { Mailbox } from "./mailbox";
import { MAX_NAME_LENGTH } from "./names";

const textSchema = v.pipe(v.string(), v.maxLength(400));
const mailboxSchema = v.object({ address: textSchema, name: textSchema });

export const senderSchema = v.object({
  ...mailboxSchema.entries,
  proof: v.picklist(["passed", "failed", "unknown"]),
  /** The message's date, where it has one. */
  date: v.optional(v.pipe(v.number(), v.finite())),
  /** The address is a carrier's. */
  isShared: v.optional(v.literal(true)),
  /** Whom the message names behind that address. */
  writer: v.optional(mailboxSchema),
  /** The registered domain of another's list that passed the message on. */
  list: v.optional(textSchema),
});

export const MAX_RECIPIENTS = 20;
export const sentSchema = v.object({
  recipients: v.pipe(v.array(mailboxSchema), v.maxLength(MAX_RECIPIENTS)),
  /** The Message-ID of the mail that it answers. */
  answers: v.optional(textSchema),
  /** Missing where an earlier version noted it, which took all for written. */
  kind: v.optional(v.picklist(["written", "automatic"])),
  /** The user's own address. Only the command notes it, since it has no accounts to ask. */
  from: v.optional(textSchema),
});

export type Sender = v.InferOutput<typeof senderSchema>;
export type SentMail = v.InferOutput<typeof sentSchema>;

/** Undefined where From names nobody, several or a mail system. */
export function senderInFrom(facts: MailFacts): Sender | undefined {
  const { from, name, date, isSharedAddress, writer, list, authentication, returnedId } = facts;
  const [address] = from;
  if (!address || from.length > 1 || returnedId !== null || /^mailer-daemon@/.test(address)) return undefined;
  return {
    ...mailboxOf(address, name),
    proof: authentication.sender,
    ...(date !== null && { date }),
    ...(isSharedAddress && { isShared: true }),
    ...(writer.address !== null && { writer: mailboxOf(writer.address, writer.name) }),
    ...(list && list.domain !== domainOf(address) && { list: list.domain.slice(0, 400) }),
  };
}

/** The sender for the record. Forgers like to pose as the recipient, so that takes proof. */
export function senderOf(facts: MailFacts): Sender | undefined {
  return isUnprovenSelf(facts) ? undefined : senderInFrom(facts);
}

export function isUnprovenSelf({ isFromRecipient, authentication }: MailFacts): boolean {
  return isFromRecipient && authentication.sender !== "passed";
}

/** What the record keeps of mail in a Sent folder. */
export function sentMailOf(
  { sending, references }: Pick<MailFacts, "sending" | "references">,
  recipients: Mailbox[],
): SentMail {
  if (sending === "automatic") return { kind: "automatic", recipients: [] };
  const answers = sending === "written" ? references.at(-1) : undefined;
  return { kind: "written", recipients, ...(answers && { answers }) };
}

export function mailboxOf(address: string, name: string): Mailbox {
  return {
    address: asciiSpelling(address).slice(0, 400),
    name: name.replace(INVISIBLE, "").slice(0, MAX_NAME_LENGTH).toWellFormed(),
  };
}
