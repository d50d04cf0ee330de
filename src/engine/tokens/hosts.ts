import { getDomain } from "tldts";
import { NON_ASCII } from "../mail/binary";
import { MIXED_SCRIPTS } from "./text-tokens";
import type { TokenSet } from "./token-set";

/** The name that someone registered, such as `example.co.uk`, or the host itself if there is none. */
export function registeredDomain(host: string): string {
  return getDomain(host, { allowPrivateDomains: true, extractHostname: false }) ?? host;
}

/** Signs of a name that is made to look like another. */
export function addHostSigns(tokens: TokenSet, host: string): void {
  if (/(?:^|\.)xn--/.test(host)) tokens.addSign("punycodeName");
  if (!NON_ASCII.test(host)) return;
  tokens.addSign("punycodeName");
  if (MIXED_SCRIPTS.test(host)) tokens.addSign("mixedScriptName");
}
