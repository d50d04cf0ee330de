// Reads the Authentication-Results headers of RFC 8601, and tells the receiving server's from planted ones.

import { withoutFreeText } from "../mail/addresses";
import type { Binary } from "../mail/binary";
import { MAX_HEADER_LENGTH } from "../mail/limits";
import { areHopsOf, operatorOf } from "./own-hops";

export interface CheckResult {
  /** spf, dkim, dmarc, or Microsoft's compauth. */
  method: string;
  result: string;
  /** The domain that was checked, where the header names it. */
  domain: string | null;
}

export interface AuthenticationResults {
  /** What one server wrote in one go, topmost first. A sender can only write below the first. */
  blocks: CheckResult[][];
  /** Every server that handled the message after the top block was written belongs to the block's author. */
  byReceivingServer: boolean;
}

const TRACE_HEADER = /^(received|received-spf|authentication-results)[ \t]*:(.*(?:\n[ \t].*){0,200})/gim;
const RESULTS_HEADER = /^(?:received-spf|authentication-results)[ \t]*:/im;
const EMPTY_RETURN_PATH = /^return-path[ \t]*:\s*<\s*>/im;
const MAX_TRACE_HEADERS = 100;
const QUOTED_VALUE = /(=\s{0,9})"((?:[^"\\]|\\.){0,400})"/g;
const RESULT = /^ ?(spf|dkim|dmarc|compauth)(?: ?\/ ?\d+)?=([a-z]+)/;
const CHECKED_DOMAIN = / (?:header\.(?:from|d|i)|smtp\.helo)=(?:\S*@)?([^\s@]+)/;
const ENVELOPE_DOMAIN = / smtp\.mail(?:from)?=<?(?:\S*@)?([^\s@<>]+)/;
const EMPTY_ENVELOPE = / smtp\.mail(?:from)?=<>/;

export function readAuthenticationResults(message: Binary): AuthenticationResults {
  const [head = ""] = message.split("\n\n", 1);
  if (!RESULTS_HEADER.test(head)) return { blocks: [], byReceivingServer: false };
  const isBounce = EMPTY_RETURN_PATH.test(head);
  const blocks: CheckResult[][] = [];
  const hopsAbove: string[] = [];
  let receivedSpf: string | undefined;
  let topAuthor: string | undefined;
  /** The author of the block that the next header may still belong to. */
  let openFor: string | undefined;
  for (const [, name = "", written = ""] of [...head.matchAll(TRACE_HEADER)].slice(0, MAX_TRACE_HEADERS)) {
    const value = written.slice(0, MAX_HEADER_LENGTH).toLowerCase();
    if (/^received$/i.test(name)) {
      if (topAuthor === undefined) hopsAbove.push(value);
      openFor = undefined;
    } else if (/^received-spf$/i.test(name)) {
      if (isBounce || !/identity=helo/.test(value)) receivedSpf ??= /[a-z]+/.exec(value)?.[0];
    } else {
      const clauses = clausesOf(value);
      const author = authorOf(clauses[0] ?? "");
      const found = clauses.flatMap((clause) => checkOf(clause, isBounce));
      topAuthor ??= author;
      if (author !== openFor) blocks.push([]);
      const block = blocks.at(-1) as CheckResult[];
      block.push(...found.filter((check) => !isSettledIn(block, check)));
      // A server writes either a header for each result or one for all, and that one ends its block.
      openFor = found.some(({ method }) => method !== found[0]?.method) ? undefined : author;
    }
  }
  if (receivedSpf && !blocks.flat().some(({ method }) => method === "spf")) {
    if (blocks.length === 0) blocks.push([]);
    blocks.push([{ method: "spf", result: receivedSpf, domain: null }]);
  }
  return { blocks, byReceivingServer: areHopsOf(topAuthor ?? "", hopsAbove) };
}

/** A message has one result for each method, except that it may have several signatures. */
function isSettledIn(block: readonly CheckResult[], { method }: CheckResult): boolean {
  return block.some((each) => each.method === method && (method !== "dkim" || each.result === "none"));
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
  return name.includes("=") ? "" : operatorOf(name);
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
