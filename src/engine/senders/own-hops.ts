// Reads a Received header: which server took the message, and from where.

import { getDomain } from "tldts";
import { browserHost } from "../mail/links/parse-url";
import { remembering } from "../mail/remembering";
import { providerNamed } from "./providers";

export interface Hop {
  /** Who runs the server that wrote the header. */
  operator: string;
  /** That server's name is more than a `mailhost`, which says nothing of who runs it. */
  isNamed: boolean;
  /**
   * How the message came: from a program on the same machine, from someone who logged in, fetched from a mailbox,
   * out of a private network, from another of the operator's servers, or from a public or an untold address.
   */
  way: "program" | "login" | "fetch" | "network" | "handOver" | "outside" | "untold";
  /** Whether it names the machine that the message came from. */
  hasSource: boolean;
  /** The name under which someone logged in, where that is an address. */
  login?: string;
}

/** No server writes more before its own name and the protocol. */
const MAX_HOP_LENGTH = 1000;
const COMMENT = /\([^()]*\)/g;
/** The first word after `from` is the sender's to choose, and may be "by". */
const CLAUSES = /^\s*(from\s+\S+\s(?:.*?\s)?|from\s+)?by\s+([\w.:-]+)(?:.*?\swith\s+([\w-]+))?/s;
const PUBLIC_NAME = /^[\w.-]+\.(?!(?:internal|local|localdomain|lan)$)[a-z]{2,}$/;
const IP_ADDRESS =
  /(?<=[\s[(]|ipv6:)(?:\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{0,4}:[\da-f]{0,4}:[\da-f:.]{1,35})(?=[\s\])%:])/g;
const PRIVATE_ADDRESS =
  /^(?:::ffff:)?(?:10\.|127\.|192\.168\.|172\.(?:1[6-9]|2\d|3[01])\.|::1$|f[cd]\w\w:|fe80:)/;
/** Those of RFC 3848, Exim's older one, and Exchange's for its own mailboxes. */
const LOGIN_PROTOCOL = /^(?:(?:e|utf8)smtps?a|asmtp|mapi)$/;
const LOGIN_NAME = /\(authenticated sender: ([^\s@()]+@[^\s@()]+)\)/;
const FROM_PROGRAM = /^\s*by \S+ \(postfix, from userid |^\s*\(from \S+@localhost\)/;

/** The name that someone registered, in its ASCII spelling. DMARC compares these. */
export const organisationOf = remembering((host): string => {
  const ascii = browserHost(host) ?? host;
  return getDomain(ascii, { allowPrivateDomains: true }) ?? ascii;
});

export const operatorOf = remembering((host): string => {
  const name = host.includes(".") ? organisationOf(host) : host;
  return providerNamed(name)?.names[0] ?? name;
});

/** `received` is the header's value in lower case. */
export function hopOf(received: string): Hop {
  const text = received.slice(0, MAX_HOP_LENGTH).replace(/\s+/g, " ");
  const blank = ({ length }: string): string => " ".repeat(length);
  // Comments hold the sender's words too, such as the name in a certificate, and nest once.
  const bare = text.replace(COMMENT, blank).replace(COMMENT, blank);
  const [, from = "", host = "", protocol = ""] = CLAUSES.exec(bare.replace(/ for .*|;.*/, "")) ?? [];
  const hasSource = /^ ?from /.test(text);
  const source = from ? text.slice(0, bare.indexOf(from) + from.length) : text;
  const operator = host && operatorOf(host);
  const provider = host ? providerNamed(operator) : undefined;
  const isNamed = provider !== undefined || PUBLIC_NAME.test(host);
  const addresses = source.match(IP_ADDRESS) ?? [];

  const wayOf = (): Hop["way"] => {
    if (provider?.doors?.test(host)) return "outside";
    if (LOGIN_PROTOCOL.test(protocol)) return "login";
    if (/^(?:imap|pop)/.test(protocol)) return "fetch";
    if (protocol === "local" || protocol.startsWith("local-") || FROM_PROGRAM.test(text)) return "program";
    const isBetweenOwn = provider?.doors && operatorOf(from.split(" ")[1] ?? "") === operator;
    const isWithinServer = !hasSource && !(isNamed && protocol.includes("smtp"));
    if (isBetweenOwn || isWithinServer || protocol.startsWith("lmtp")) return "handOver";
    if (addresses.length === 0) return "untold";
    return addresses.every((address) => PRIVATE_ADDRESS.test(address)) ? "network" : "outside";
  };
  return { operator, isNamed, way: wayOf(), hasSource, login: LOGIN_NAME.exec(text)?.[1] };
}
