// What the user's server found at its door. Each server writes its headers above the last one's, so they are read
// from the top, and believed down to the hop that let the message in. All below that may be the sender's own work.

import type { Binary } from "../mail/binary";
import { MAX_HEADER_LENGTH } from "../mail/limits";
import { type CheckResult, type Report, reportOf } from "./authentication-results";
import { type Hop, hopOf } from "./own-hops";

export interface Findings {
  /** What one server wrote in one go, topmost first. */
  blocks: CheckResult[][];
  /** The top block, unless a sender could have planted it. */
  own: CheckResult[];
  /** What the user's servers found as they let the message in, where one further inside checked it again. */
  atDoor: CheckResult[];
  hasGatewayPass: boolean;
  /** Where the message began, if no server took it in from outside. */
  origin?: Hop;
  /** What was found at home after the message had been fetched. All else is the provider's word then. */
  afterFetch: CheckResult[];
}

/** A Received-SPF header gives its bare result. */
type Line = { hop: Hop } | { report: Report } | { spf: string };

const TRACE_HEADER = /^(received|received-spf|authentication-results)[ \t]*:(.*(?:\n[ \t].*){0,200})/gim;
const RESULTS_HEADER = /^(?:received-spf|authentication-results)[ \t]*:/im;
const EMPTY_RETURN_PATH = /^return-path[ \t]*:\s*<\s*>/im;
const MAX_TRACE_HEADERS = 100;

/** Null where no server reports on the message. */
export function findingsOf(message: Binary): Findings | null {
  const head = headOf(message);
  return RESULTS_HEADER.test(head) ? findingsIn(traceOf(head)) : null;
}

/** The user's own server wrote the message: nobody handed it in, from outside or after a login. */
export function isMadeByOwnServer(message: Binary): boolean {
  const hops = hopsIn(sinceFetch(traceOf(headOf(message))).atProvider);
  return hops.length > 0 && hops.every((hop) => isWithin(hop) || hop.way === "program");
}

function headOf(message: Binary): Binary {
  return message.split("\n\n", 1)[0] as Binary;
}

function traceOf(head: Binary): Line[] {
  const isBounce = EMPTY_RETURN_PATH.test(head);
  const lines: Line[] = [];
  TRACE_HEADER.lastIndex = 0;
  for (let found = TRACE_HEADER.exec(head); found; found = TRACE_HEADER.exec(head)) {
    const name = (found[1] as string).toLowerCase();
    const value = (found[2] as string).slice(0, MAX_HEADER_LENGTH).toLowerCase();
    if (name === "received") lines.push(lazyHop(value));
    else if (name !== "received-spf") lines.push({ report: reportOf(value, isBounce) });
    else if (isBounce || !value.includes("identity=helo"))
      lines.push({ spf: /[a-z]+/.exec(value)?.[0] ?? "" });
    if (lines.length === MAX_TRACE_HEADERS) break;
  }
  return lines;
}

/** Most hops lie below the door, and are never asked for. */
function lazyHop(received: string): Line {
  let hop: Hop | undefined;
  return {
    get hop(): Hop {
      hop ??= hopOf(received);
      return hop;
    },
  };
}

function findingsIn(trace: readonly Line[]): Findings {
  const { atHome, atProvider: lines } = sinceFetch(trace);
  const door = doorIn(lines);
  const first = lines.findIndex((line) => "report" in line);
  const top = lines[first];
  const isOwn = !!top && "report" in top && areHopsOf(top.report.author, hopsIn(lines.slice(0, first)));
  const blocks = blocksIn(lines);
  const inside = door < 0 ? lines : lines.slice(0, door);
  const lastInside = inside.findLastIndex((line) => "hop" in line);
  const last = lines[door < 0 ? lastInside : door];
  const lastHop = last && "hop" in last ? last.hop : undefined;
  const isCheckedAgain = isOwn && door >= 0 && first < lastInside;
  return {
    blocks,
    own: isOwn ? (blocks[0] ?? []) : [],
    atDoor: isCheckedAgain ? (blocksIn(inside.slice(lastInside))[0] ?? []) : [],
    hasGatewayPass: isOwn && top.report.hasGatewayPass && top.report.author === lastHop?.operator,
    origin: lastHop && ["program", "login", "network"].includes(lastHop.way) ? lastHop : undefined,
    afterFetch: blocksIn(atHome)[0] ?? [],
  };
}

function isWithin({ way }: Hop): boolean {
  return way === "network" || way === "handOver";
}

/** Where the first hop stands that did not merely pass the message on within the house, or -1. */
function doorIn(lines: readonly Line[]): number {
  return lines.findIndex((line) => "hop" in line && !isWithin(line.hop));
}

function hopsIn(lines: readonly Line[]): Hop[] {
  return lines.flatMap((line) => ("hop" in line ? line.hop : []));
}

/** The door of fetched mail is the provider's. At home, only the fetching machine stood before it. */
function sinceFetch(lines: readonly Line[]): { atHome: readonly Line[]; atProvider: readonly Line[] } {
  const door = doorIn(lines);
  const home = hopsIn(lines.slice(0, door + 1));
  const fetch = home.at(-1);
  if (fetch?.way !== "fetch") return { atHome: [], atProvider: lines };
  // Fetchmail puts its header above the provider's first Received, and so below results that stood on top.
  const isAtHome = (line: Line): boolean =>
    "hop" in line || ("report" in line && home.some(({ operator }) => operator === line.report.author));
  const start = fetch.hasSource ? lines.slice(0, door).findLastIndex(isAtHome) + 1 : door;
  return {
    atHome: lines.slice(0, start),
    atProvider: [...lines.slice(start, door), ...lines.slice(door + 1)],
  };
}

/** Whether the servers that handled the message after a report was written are those of its author. */
function areHopsOf(author: string, hops: readonly Hop[]): boolean {
  return hops.every((hop, index) => {
    if (hop.operator === author) return true;
    const isLast = index === hops.length - 1;
    if (hop.isNamed) return hop.way === "handOver" && hop.hasSource;
    // What stands just below the way in, the sender wrote. A provider's inner machines may go by their numbers.
    return isWithin(hop) || (!isLast && (hop.way === "untold" || /^[\d.]+$|:/.test(hop.operator)));
  });
}

function blocksIn(lines: readonly Line[]): CheckResult[][] {
  const blocks: CheckResult[][] = [];
  let receivedSpf: string | undefined;
  /** The author of the block that the next header may still belong to. */
  let openFor: string | undefined;
  /** A message has one result for each method, except that it may have several signatures. */
  const ended = new Set<string>();
  for (const line of lines) {
    if ("spf" in line) receivedSpf ??= line.spf;
    else if ("hop" in line) openFor = undefined;
    else {
      const { author, checks } = line.report;
      if (author !== openFor) {
        blocks.push([]);
        ended.clear();
      }
      blocks.at(-1)?.push(...checks.filter(({ method }) => !ended.has(method)));
      for (const { method, result } of checks) if (method !== "dkim" || result === "none") ended.add(method);
      // A server writes either a header for each result or one for all, and that one ends its block.
      openFor = checks.some(({ method }) => method !== checks[0]?.method) ? undefined : author;
    }
  }
  if (receivedSpf && !blocks.flat().some(({ method }) => method === "spf")) {
    if (blocks.length === 0) blocks.push([]);
    blocks.push([{ method: "spf", result: receivedSpf, domain: null }]);
  }
  return blocks;
}
