// Who sent a message, by its headers.

import { addressesIn } from "../mail/addresses";
import type { Binary } from "../mail/binary";
import { firstHeader } from "../mail/headers";
import { MAX_HEADER_LENGTH } from "../mail/limits";
import type { Mail } from "../mail/mime";
import { type Authentication, authenticate } from "./authentication";
import { listClaimOf, type PassedOn, passedOnBy } from "./list-headers";
import { type Writer, writerOf } from "./writer";

/** Addresses are lower-case. */
export interface SenderFacts {
  /** Every address that From could mean. More than one makes the sender ambiguous. */
  from: readonly string[];
  /** The display name in From. */
  name: string;
  returnPath: string | null;
  replyTo: string | null;
  /** The addresses in Delivered-To, X-Original-To, Envelope-To, To and Cc. */
  recipients: readonly string[];
  /** The first of them, if a server wrote it. */
  deliveredTo: string | null;
  /** From names the one who got the message. A copy to oneself in Cc does not make it so. */
  isFromRecipient: boolean;
  authentication: Authentication;
  writer: Writer;
  /** From is a carrier's address, or claims to be. */
  isSharedAddress: boolean;
  /** The list that passed the message on, and so may have broken its writer's proof. */
  list: PassedOn | null;
  isListMail: boolean;
}

const DELIVERY_HEADERS = ["delivered-to", "x-original-to", "envelope-to"];
const RECIPIENT_HEADERS = [...DELIVERY_HEADERS, "to", "cc"];

export function senderFactsOf({ headers, charset }: Mail, message: Binary, name: string): SenderFacts {
  const written = headers.get("from") ?? [];
  // The part of a header that was cut off could have named another sender.
  const from = written.some(({ length }) => length >= MAX_HEADER_LENGTH) ? [] : addressesIn(written);
  const [address] = from;
  const returnPath = addressesIn([firstHeader(headers, "return-path")])[0] ?? null;
  const replyTo = addressesIn(headers.get("reply-to"))[0] ?? null;
  const recipients = addressesIn(RECIPIENT_HEADERS.flatMap((each) => headers.get(each) ?? []));
  const wasDelivered = DELIVERY_HEADERS.some((each) => headers.has(each));
  const { authentication, confirmed } = authenticate(message, from, returnPath, recipients[0]);

  const claim = listClaimOf(headers);
  const isOwnEnvelope = returnPath === address;
  const list =
    claim &&
    passedOnBy(claim, confirmed, isOwnEnvelope || authentication.returnPathFailed ? null : returnPath);
  const writer = address
    ? writerOf({ address, name }, { headers, charset, replyTo, recipients, list: claim })
    : { name, address: null, carrier: null };
  const isToSelf = (own: string): boolean =>
    DELIVERY_HEADERS.some((each) => addressesIn(headers.get(each)).includes(own)) ||
    ((!wasDelivered || authentication.sender !== "passed") && addressesIn(headers.get("to")).join() === own);
  return {
    from,
    name,
    returnPath,
    replyTo,
    recipients,
    deliveredTo: wasDelivered ? (recipients[0] ?? null) : null,
    isFromRecipient: !!address && !writer.carrier && recipients.includes(address) && isToSelf(address),
    authentication,
    writer,
    isSharedAddress: writer.carrier !== null,
    list,
    isListMail: list !== null,
  };
}
