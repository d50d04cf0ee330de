// What kind of mail lies in a Sent folder. Only what the user wrote speaks for anybody.

import { firstHeader, type Headers } from "../mail/headers";

/** `automatic` says nothing of its recipients. A `forward` is written to them, but answers nothing. */
export type Sending = "written" | "forward" | "automatic";

const AUTOMATIC: readonly [header: string, value: RegExp][] = [
  ["auto-submitted", /^(?!no\b)\S/i],
  ["x-autoreply", /./],
  ["x-autorespond", /./],
  ["precedence", /^(?:auto[-_]reply|bulk|junk)/i],
  ["x-ms-exchange-inbox-rules-loop", /./],
  // A receipt for reading
  ["content-type", /disposition-notification/i],
];
/** Outlook marks its notices only by their subject. Asking to be left alone is no friendly word either. */
const AUTOMATIC_SUBJECT =
  /^(?:(?:automatic reply|auto-?reply|out of office(?: autoreply)?|automatische antwort|réponse automatique|respuesta automática|自動応答) ?:|unsubscribe\b)/i;
const FORWARD_SUBJECT = /^\[?(?:fwd?|wg|tr|rv|enc|i|vb|vl|pd|doorst|转发|轉寄|転送) ?[:：]/i;

export function sendingOf(headers: Headers, subject: string): Sending {
  const isAutomatic = AUTOMATIC.some(
    ([name, value]) => headers.has(name) && value.test(firstHeader(headers, name)),
  );
  if (isAutomatic || AUTOMATIC_SUBJECT.test(subject)) return "automatic";
  return headers.has("x-forwarded-message-id") || FORWARD_SUBJECT.test(subject) ? "forward" : "written";
}
