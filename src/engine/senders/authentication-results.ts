// Reads one Authentication-Results header (RFC 8601).

import { withoutFreeText } from "../mail/addresses";
import { operatorOf } from "./own-hops";
import { providerNamed } from "./providers";

export interface CheckResult {
  /** spf, dkim, dmarc, or Microsoft's compauth. */
  method: string;
  result: string;
  /** The domain that was checked, where the header names it. */
  domain: string | null;
}

export interface Report {
  /** Who runs the server that wrote it. */
  author: string;
  checks: CheckResult[];
  /** Its author says that a gateway which it trusts found the sender genuine. */
  hasGatewayPass: boolean;
}

/** Of each method. A sender can add signatures at will, and must not crowd out the other results. */
const MAX_RESULTS = 10;
const QUOTED_VALUE = /(=\s{0,9})"((?:[^"\\]|\\.){0,400})"/g;
const RESULT = /^ ?(spf|dkim|dmarc|compauth)(?: ?\/ ?\d+)?=([a-z]+)/;
const CHECKED_DOMAIN = / (?:header\.(?:from|d|i)|smtp\.helo)=(?:\S*@)?([^\s@]+)/;
const ENVELOPE_DOMAIN = / smtp\.mail(?:from)?=<?(?:\S*@)?([^\s@<>]+)/;
const EMPTY_ENVELOPE = / smtp\.mail(?:from)?=<>/;

/** `value` is in lower case. */
export function reportOf(value: string, isBounce: boolean): Report {
  const clauses = clausesOf(value);
  const author = authorOf(clauses[0] ?? "");
  const counts: Record<string, number> = {};
  const checks = clauses
    .flatMap((clause) => checkOf(clause, isBounce))
    .filter(({ method }) => {
      counts[method] = (counts[method] ?? 0) + 1;
      return counts[method] <= MAX_RESULTS;
    });
  const gatewayPass = providerNamed(author)?.gatewayPass;
  return { author, checks, hasGatewayPass: clauses.some((clause) => gatewayPass?.test(clause)) };
}

/** Without comments. A quoted value stays, less what would make it more than one value. */
function clausesOf(value: string): string[] {
  const unquoted = value.replace(
    QUOTED_VALUE,
    (_, start, text) => start + (text.replace(/[\s;=()"\\]/g, "_") || "<>"),
  );
  return withoutFreeText(unquoted).replace(/\s+/g, " ").replace(/ ?= ?/g, "=").split(";");
}

function authorOf(firstClause: string): string {
  const [name = ""] = firstClause.trim().split(/[ /]/, 1);
  return operatorOf(name.includes("=") ? "" : name);
}

function checkOf(clause: string, isBounce: boolean): CheckResult[] {
  const [, method, result] = RESULT.exec(clause) ?? [];
  if (!method || !result) return [];
  const envelope = ENVELOPE_DOMAIN.exec(clause)?.[1];
  // By RFC 7489, the name that a server greets with speaks only for mail without an envelope sender.
  const isOfGreeting = method === "spf" && !envelope && clause.includes(" smtp.helo=");
  if (isOfGreeting && !isBounce && !EMPTY_ENVELOPE.test(clause)) return [];
  return [{ method, result, domain: envelope ?? CHECKED_DOMAIN.exec(clause)?.[1] ?? null }];
}
