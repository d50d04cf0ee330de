// Whether the servers that a message passed last are those of one operator.

import { getDomain } from "tldts";
import { withoutFreeText } from "../mail/addresses";
import { browserHost } from "../mail/links/parse-url";
import { remembering } from "../mail/remembering";

const RELAY = /(?:^|\s)by\s+([\w.:-]+)/;
const PUBLIC_NAME = /^[\w.-]+\.(?!(?:internal|local|localdomain|lan)$)[a-z]{2,}$/;
const IP_ADDRESS = /[[(](?:ipv6:)?(\d+\.\d+\.\d+\.\d+|[\da-f]*:[\da-f:.]+)[\])]/g;
const PRIVATE_ADDRESS = /^(?:10\.|127\.|192\.168\.|172\.(?:1[6-9]|2\d|3[01])\.|::1$|f[cd]|fe80)/;
/** Providers whose servers go by several domains. Microsoft's leave their name out of the results. */
const OPERATORS = [
  ["", "outlook.com", "office365.com", "exchangelabs.com"],
  ["icloud.com", "me.com", "apple.com"],
];

/** The name that someone registered, in its ASCII spelling. DMARC compares these. */
export const organisationOf = remembering((host): string => {
  const ascii = browserHost(host) ?? host;
  return getDomain(ascii, { allowPrivateDomains: true }) ?? ascii;
});

export function operatorOf(host: string): string {
  const organisation = organisationOf(host);
  return OPERATORS.find((domains) => domains.includes(organisation))?.[0] ?? organisation;
}

/** `hops` are the lower-case values of Received headers, topmost first. */
export function areHopsOf(operator: string, hops: readonly string[]): boolean {
  return hops.every((hop, index) => {
    const relay = RELAY.exec(withoutFreeText(hop))?.[1] ?? "";
    if (relay !== "" && operatorOf(relay) === operator) return true;
    // A name such as `mailhost` says nothing. But what stands just below the way in, the sender wrote.
    return !PUBLIC_NAME.test(relay) && (index < hops.length - 1 || isInternal(hop));
  });
}

function isInternal(hop: string): boolean {
  const addresses = Array.from(hop.matchAll(IP_ADDRESS), ([, address = ""]) => address);
  if (addresses.length > 0 && addresses.every((address) => PRIVATE_ADDRESS.test(address))) return true;
  return !/^\s*from\s/.test(hop) || /\swith lmtp/.test(hop);
}
