// What its headers say of how a message was sent.
import { firstHeader, type Headers } from "../mail/headers";
import type { Mail } from "../mail/mime";
import type { KindReason } from "./kind";

/** The header names, each after a line break. One search through them is quicker than a search in each. */
export function headerNames(headers: Headers): string {
  return `\n${[...headers.keys()].join("\n")}\n`;
}

const OF_DISCUSSION = /\n(?:x-)?(?:mailing-list|beenthere|mailman-version|google-group-id|discourse-)/;
const OF_DESK_OR_TRACKER =
  /\n(?:rt-ticket|x-(?:zendesk|freshdesk|helpscout|intercom|zammad|otrs|rt-|github|gitlab|gitea|forgejo|jira|bugzilla|redmine|trac-|phabricator|launchpad|debian-pr|youtrack))/;
/** Outlook and Exchange write these into what a person sends. */
const OF_MAILBOX = /\n(?:thread-topic|x-ms-has-attach)\n/;
const MAIL_PROGRAM =
  /thunderbird|mozilla|apple mail|i(?:phone|pad) mail|outlook|evolution|kmail|mutt|gnus|claws|sylpheed|roundcube|webmail|k-9|em ?client|the bat|eudora|becky|open-xchange|zimbra|lotus/i;
const ID_FROM_MAILBOX = /@mail\.gmail\.com>|@app\.fastmail\.com>|@mail\.yahoo\.com>/i;
const LIST_OWNER = /\bowner-|-(?:owner|admin|request|bounces)[@+]/i;
/** An address that takes the answer back into a conversation. */
const CONVERSATION = /\b(?:reply|support|ticket|help|incoming|comments?|case)\+[^@\s]{1,200}@/i;

/** Why the way that it was sent keeps a message in the inbox, if it does. */
export function stayBySending({ headers, hasEvent }: Mail, names: string): KindReason | undefined {
  const header = (name: string): string => firstHeader(headers, name);
  if (/^multipart\/report/i.test(header("content-type")) || headers.has("x-failed-recipients"))
    return "bounce";
  if (hasEvent) return "invitation";
  const postTo = header("list-post");
  const isOneWay = /^no\b/i.test(postTo);
  if (
    /mailto:/i.test(postTo) ||
    (!isOneWay && (OF_DISCUSSION.test(names) || LIST_OWNER.test(header("sender"))))
  )
    return "discussion";
  // A blog that sends its posts by mail names their page here, and threads them for the comments.
  const isPost = /^<https?:/i.test(postTo);
  const isThreaded =
    headers.has("in-reply-to") || headers.has("references") || CONVERSATION.test(header("reply-to"));
  if (
    (isThreaded && !isPost) ||
    OF_DESK_OR_TRACKER.test(names) ||
    /^auto-replied/i.test(header("auto-submitted"))
  )
    return "reply";
  const isTyped =
    OF_MAILBOX.test(names) ||
    MAIL_PROGRAM.test(header("user-agent") + header("x-mailer")) ||
    ID_FROM_MAILBOX.test(header("message-id"));
  return isTyped ? "person" : undefined;
}

export function wentToList(headers: Headers): boolean {
  return headers.has("list-unsubscribe") || headers.has("list-id");
}

const NO_REPLY = /no.?reply|not.?reply|no.?respon|ne.?pas.?repondre|(?:nicht|keine).?antwort/;
const TRACKER =
  /tracking|shipment|receipts?\b|statement|(?:order|ship|versand|bestell)\w{0,10}.?(?:update|status|confirm|best)/;
const NOTIFIER = /notif|benachrichtig|^auto(?:mat|[-_.])/;
const PUBLISHER = /news(?:letter)?s?\b|marketing|promo|offers|deals|boletin|magazin|mailmag/;

/** Where the part of an address before the @ shows that no person uses it. */
export function programBehind(address: string): "tracker" | "notifier" | "publisher" | "other" | undefined {
  const name = address.slice(0, address.lastIndexOf("@"));
  if (TRACKER.test(name)) return "tracker";
  if (NOTIFIER.test(name)) return "notifier";
  if (PUBLISHER.test(name)) return "publisher";
  return NO_REPLY.test(name) ? "other" : undefined;
}

/** Such as Ann Reed at ann@shop.example. A firm's name would stand in its domain too. */
export function isOwnMailbox(address: string, name: string): boolean {
  const [mailbox = "", domain = ""] = address.split("@");
  const words =
    name
      .toLowerCase()
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .match(/\b(?!the\b)[a-z]{3,}/g) ?? [];
  const [first = "", last = first] = words;
  return (
    first !== "" &&
    !domain.includes(first) &&
    (mailbox.includes(first) || (mailbox.includes(last) && !domain.includes(last)))
  );
}

export function saysItIsAutomatic(headers: Headers): boolean {
  return /^auto-/i.test(firstHeader(headers, "auto-submitted")) || saysItIsForMany(headers);
}

export function saysItIsForMany(headers: Headers): boolean {
  return headers.has("list-id") || /^bulk/i.test(firstHeader(headers, "precedence"));
}

const OF_SENDING_SERVICE =
  /feedback-id|campaign|\nx-(?:sg-eid|ses-|mailgun|mandrill|pm-message|msfbl|sfmc|mailjet|csa-)/;
/** Such a sender has a program read the bounces. */
const RETURNS_TO_PROGRAM = /bounce|^<?msprvs/i;
/** Mail programs send plain text beside it. */
const HTML_ALONE = /^text\/html/i;
/** A signature may have a table or two. */
const LAID_OUT_TABLES = 4;

/** Programs send so, but so do a few people: their mail may pass the same services. */
export function looksAutomatic({ headers, texts }: Mail, names: string): boolean {
  return (
    OF_SENDING_SERVICE.test(names) ||
    HTML_ALONE.test(firstHeader(headers, "content-type")) ||
    RETURNS_TO_PROGRAM.test(firstHeader(headers, "return-path")) ||
    texts.some(
      ({ html, text }) => html && text.split(/<table\b/i, LAID_OUT_TABLES + 1).length > LAID_OUT_TABLES,
    )
  );
}
