import { canonicalMessage } from "../../engine/mail/canonical";
import { commandVerdictOf } from "../../engine/mail/command-verdict";
import { factsOf } from "../../engine/mail/facts";
import { decodeHeader } from "../../engine/mail/headers";
import { fingerprintOf, type Message } from "../../engine/mail/message-ref";
import { readMail } from "../../engine/mail/mime";

export const HEAD_BYTES = 32 * 1024;
const MAILBOX = /(?:"[^"]*"|[^,"])+/g;

/** What the start of a message's bytes tells. `time` is 0 without a date. */
export function listedFrom(
  raw: Uint8Array,
): Omit<Message, "id" | "folderId" | "size" | "read" | "isNew" | "junk" | "tags"> {
  const [head = ""] = canonicalMessage(raw.subarray(0, HEAD_BYTES)).split("\n\n", 1);
  const mail = readMail(head);
  const { messageId, date, from, headers, deliveredTo, authentication } = factsOf(mail, head);
  const named = {
    headerMessageId: messageId ?? "",
    time: date ?? 0,
    sender: headers.from,
    subject: headers.subject,
  };
  const recipients = ["to", "cc", "bcc"]
    .flatMap((name) => mail.headers.get(name) ?? [])
    .flatMap((value) => value.match(MAILBOX) ?? [])
    .map((mailbox) => decodeHeader(mailbox).trim());
  // Some keep the answers they got beside their own mail, and mail that was redirected keeps its From.
  const isOwn = deliveredTo === null && !authentication.wasChecked && !mail.headers.has("resent-from");
  // A copy, since each slice of the header would keep all of it in memory.
  return structuredClone({
    ...named,
    fingerprint: fingerprintOf(named),
    recipients,
    headersOnly: false,
    verdict: commandVerdictOf(raw),
    madeBy: isOwn && from.length === 1 ? from[0] : undefined,
  });
}
