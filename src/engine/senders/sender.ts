// What a lesson keeps of the people behind its message.

import * as v from "valibot";
import { asciiSpelling } from "../mail/domain-spellings";
import { INVISIBLE } from "../text/fold";
import type { MailFacts } from "../tokens/analysis";
import { MAX_NAME_LENGTH } from "./names";

const textSchema = v.pipe(v.string(), v.maxLength(400));
const mailboxSchema = v.object({ address: textSchema, name: textSchema });

export const senderSchema = v.object({
  ...mailboxSchema.entries,
  proof: v.picklist(["passed", "failed", "unknown"]),
  /** The message's date, where it has one. */
  date: v.optional(v.pipe(v.number(), v.finite())),
  isShared: v.optional(v.literal(true)),
});

export const MAX_RECIPIENTS = 20;
export const sentSchema = v.object({
  recipients: v.pipe(v.array(mailboxSchema), v.maxLength(MAX_RECIPIENTS)),
  /** The Message-ID of the mail that it answers. */
  answers: v.optional(textSchema),
});

export type Mailbox = v.InferOutput<typeof mailboxSchema>;
export type Sender = v.InferOutput<typeof senderSchema>;
export type SentMail = v.InferOutput<typeof sentSchema>;

/** Undefined where From names nobody, several, a mail system, or the recipient, whom forgers like to pose as. */
export function senderOf(facts: MailFacts): Sender | undefined {
  const { from, name, date, isSharedAddress, authentication, recipients, returnedId } = facts;
  const [address] = from;
  if (!address || from.length > 1 || returnedId !== null || /^mailer-daemon@/.test(address)) return undefined;
  if (recipients.includes(address) && !isSharedAddress && authentication.sender !== "passed")
    return undefined;
  return {
    ...mailboxOf(address, name),
    proof: authentication.sender,
    ...(date !== null && { date }),
    ...(isSharedAddress && { isShared: true }),
  };
}

export function mailboxOf(address: string, name: string): Mailbox {
  return {
    address: asciiSpelling(address).slice(0, 400),
    name: name.replace(INVISIBLE, "").slice(0, MAX_NAME_LENGTH).toWellFormed(),
  };
}
