// The only headers that give tokens. Any other may hold another filter's verdict, under whatever name.

/** What servers write on the way. */
export const ROUTE_HEADERS: readonly string[] = [
  "received",
  "delivered-to",
  "x-original-to",
  "authentication-results",
  "precedence",
];

export const SENDERS_HEADERS: readonly string[] = [
  // Who sent it to whom
  ...["from", "to", "cc", "reply-to", "return-path", "sender", "errors-to", "organization"],
  ...["dkim-signature", "x-originating-ip"],
  // The conversation
  ...["message-id", "in-reply-to", "references", "thread-index", "mail-followup-to", "auto-submitted"],
  // The sending program
  ...["x-mailer", "user-agent", "x-mimeole", "x-priority", "x-msmail-priority", "importance"],
  ...["mime-version", "content-type", "content-transfer-encoding", "content-disposition", "content-language"],
  // Mailing lists and newsletters
  ...["list-id", "list-post", "list-unsubscribe", "list-unsubscribe-post", "mailing-list", "feedback-id"],
];

const MAIN_HEADERS = new Set(["from", "to", "cc", "reply-to", "received", "authentication-results"]);

/** Only these give word pairs. */
export function isMainHeader(name: string): boolean {
  return MAIN_HEADERS.has(name);
}
