import { getDomain } from "tldts";
import { NON_ASCII } from "../mail/binary";
import { asciiSpelling, withUnicodeDomains } from "../mail/domain-spellings";
import { customersDomain } from "../mail/links/open-hosts";
import { remembering } from "../mail/remembering";
import { MIXED_SCRIPTS } from "./text-tokens";
import type { TokenSet } from "./token-set";

/** The name that someone registered, such as `example.co.uk`, or the host itself if there is none. */
export const registeredDomain = remembering((host): string => {
  const ascii = asciiSpelling(host);
  return (
    customersDomain(ascii) ?? getDomain(ascii, { allowPrivateDomains: true, extractHostname: false }) ?? ascii
  );
});

/** Signs of a name that is made to look like another. */
export function addHostSigns(tokens: TokenSet, host: string): void {
  if (!NON_ASCII.test(host) && !/(?:^|\.)xn--/.test(host)) return;
  tokens.addSign("punycodeName");
  if (MIXED_SCRIPTS.test(withUnicodeDomains(host))) tokens.addSign("mixedScriptName");
}
