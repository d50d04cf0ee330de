// Reads the Authentication-Results headers of RFC 8601, and tells the receiving server's from planted ones.
import { getDomain } from "tldts";
import { withoutFreeText } from "../mail/addresses";
import type { Binary } from "../mail/binary";
import { MAX_HEADER_LENGTH } from "../mail/limits";
import { browserHost } from "../mail/links/parse-url";

export interface CheckResult {
  /** spf, dkim, dmarc, or Microsoft's compauth. */
  method: string;
  result: string;
  /** The domain that was checked, where the header names it. */
  domain: string | null;
  /** It stands in the topmost block of results, which one server wrote in one go. */
  inTopBlock: boolean;
}

export interface AuthenticationResults {
  /** For each method, what the topmost header that reports it says. A sender can only write below that. */
  checks: CheckResult[];
  /** Every server that handled the message after the top block was written belongs to the block's author. */
  byReceivingServer: boolean;
}

const TRACE_HEADER = /^(received|received-spf|authentication-results)[ \t]*:(.*(?:\n[ \t].*){0,200})/gim;
const RESULTS_HEADER = /^(?:received-spf|authentication-results)[ \t]*:/im;
const MAX_TRACE_HEADERS = 100;
const RESULT = /^ ?(spf|dkim|dmarc|compauth)(?: ?\/ ?\d+)?=([a-z]+)/;
const CHECKED_DOMAIN = / (?:header\.(?:from|d|i)|smtp\.(?:mailfrom|mail|helo))=(?:\S*@)?([^\s@]+)/;
const ENVELOPE_DOMAIN = / smtp\.mail(?:from)?=(?:\S*@)?([^\s@]+)/;
const RELAY = /(?:^| )by ([\w.-]+\.[a-z]{2,})(?![\w.-])/;
const PRIVATE_HOST = /\.(?:internal|local|localdomain|lan)$/;
/** Microsoft's servers leave their name out of the header. */
const NAMELESS_AUTHORS = ["outlook.com", "office365.com", "exchangelabs.com"];

export function readAuthenticationResults(message: Binary): AuthenticationResults {
  const [head = ""] = message.split("\n\n", 1);
  if (!RESULTS_HEADER.test(head)) return { checks: [], byReceivingServer: false };
  const checks: CheckResult[] = [];
  const relaysAbove: string[] = [];
  let receivedSpf: string | undefined;
  let author: string | undefined;
  let inTopBlock = true;
  for (const { name, value } of traceHeaders(head)) {
    if (name === "received-spf") receivedSpf ??= /[a-z]+/.exec(value)?.[0];
    else if (name === "received") {
      if (author !== undefined) inTopBlock = false;
      else relaysAbove.push(...relayOf(value));
    } else {
      const clauses = value.replace(/ ?= ?/g, "=").split(";");
      const writer = authorOf(clauses[0] ?? "");
      author ??= writer;
      inTopBlock &&= writer === author;
      const found = clauses.flatMap((clause) => checkOf(clause, inTopBlock));
      const reported = new Set(checks.map(({ method }) => method));
      checks.push(...found.filter(({ method }) => !reported.has(method)));
      // A server writes either a header for each method or one for all, and that one ends its block.
      if (found.some(({ method }) => method !== found[0]?.method)) inTopBlock = false;
    }
  }
  if (receivedSpf && !checks.some(({ method }) => method === "spf"))
    checks.push({ method: "spf", result: receivedSpf, domain: null, inTopBlock: false });
  const authors = author ? [author] : NAMELESS_AUTHORS;
  return { checks, byReceivingServer: relaysAbove.every((relay) => authors.includes(relay)) };
}

/** The name that someone registered, in its ASCII spelling. DMARC compares these. */
export function organisationOf(host: string): string {
  const ascii = browserHost(host) ?? host;
  return getDomain(ascii, { allowPrivateDomains: true }) ?? ascii;
}

/** Topmost first, in lower case, without comments and quoted text. */
function traceHeaders(head: Binary): { name: string; value: string }[] {
  return [...head.matchAll(TRACE_HEADER)].slice(0, MAX_TRACE_HEADERS).map(([, name = "", value = ""]) => ({
    name: name.toLowerCase(),
    value: withoutFreeText(value.slice(0, MAX_HEADER_LENGTH)).replace(/\s+/g, " ").toLowerCase(),
  }));
}

function relayOf(received: string): string[] {
  const host = RELAY.exec(received)?.[1];
  return host && !PRIVATE_HOST.test(host) ? [organisationOf(host)] : [];
}

function authorOf(firstClause: string): string {
  const [name = ""] = firstClause.trim().split(/[ /]/, 1);
  return name.includes("=") ? "" : organisationOf(name);
}

function checkOf(clause: string, inTopBlock: boolean): CheckResult[] {
  const [, method, result] = RESULT.exec(clause) ?? [];
  if (!method || !result) return [];
  const domain = (ENVELOPE_DOMAIN.exec(clause) ?? CHECKED_DOMAIN.exec(clause))?.[1] ?? null;
  return [{ method, result, domain, inTopBlock }];
}
