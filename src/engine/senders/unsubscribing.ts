// Where a List-Unsubscribe header leads (RFC 2369), and when it is safe to follow.
import { type Decision, wasJudged } from "../decision/decide";
import { speaksForSender } from "../junk/assessment";
import type { MailFacts } from "../tokens/analysis";
import { toPattern } from "./list-entry";

export type UnsubscribeWay =
  { kind: "page"; url: string; host: string } | { kind: "mail"; to: string; subject: string; body: string };

/** A secure page is best: it asks before it acts, and a message may never be read. */
export function unsubscribeWayOf(header: string): UnsubscribeWay | null {
  const urls = (header.match(/(?<=<)[^<>]+(?=>)/g) ?? []).flatMap((text) => {
    const joined = text.replace(/\s+/g, "");
    return URL.canParse(joined) ? new URL(joined) : [];
  });
  const ways = (protocol: string, wayOf: (url: URL) => UnsubscribeWay | null): UnsubscribeWay[] =>
    urls.flatMap((url) => (url.protocol === protocol && wayOf(url)) || []);
  return [...ways("https:", pageAt), ...ways("mailto:", mailTo), ...ways("http:", pageAt)][0] ?? null;
}

/** Following it tells the sender that the address is read, so something must speak for them. */
export function isWantedMail({ verdict, reason, findings = [], warnings = [] }: Decision): boolean {
  const isWanted = wasJudged(reason)
    ? verdict === "good"
    : findings.some(({ name }) => speaksForSender(name));
  return isWanted && warnings.length === 0;
}

export function isConfirmed({ from, authentication }: MailFacts): boolean {
  return from.length === 1 && authentication.sender === "passed";
}

/** A user name before the host would hide where it leads. */
function pageAt({ href, hostname, username, password }: URL): UnsubscribeWay | null {
  return username || password ? null : { kind: "page", url: href, host: hostname };
}

/** One recipient, a subject and a text. Copies to others and attachments are not the sender's to ask for. */
function mailTo({ pathname, search }: URL): UnsubscribeWay | null {
  // In a mailto link a plus is no space.
  const fields = new URLSearchParams(`to=${pathname}&${search.slice(1)}`.replaceAll("+", "%2B"));
  const field = (name: string): string => [...fields].find(([key]) => key.toLowerCase() === name)?.[1] ?? "";
  const to = field("to").trim();
  if (toPattern(to) === null || to.startsWith("@")) return null;
  return {
    kind: "mail",
    to,
    subject: field("subject").replace(/\s+/g, " ") || "unsubscribe",
    body: field("body"),
  };
}
