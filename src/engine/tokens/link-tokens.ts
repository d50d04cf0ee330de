import { parse } from "tldts";
import type { Link } from "../mail/html/page";
import { customersPage } from "../mail/links/open-hosts";
import { browserHost } from "../mail/links/parse-url";
import { realTarget } from "../mail/links/real-target";
import { remembering } from "../mail/remembering";
import { fold } from "../text/fold";
import { addHostSigns, registeredDomain } from "./hosts";
import type { TokenSet } from "./token-set";
import { runOf } from "./word-run";
import { withoutIds } from "./words";

const MAX_LINKS = 300;
const MAX_LINK_LENGTH = 4000;
const MAX_HOSTS = 20;
const MAX_PATH_WORDS = 40;

/** Any user name, the host, and the path up to the query. */
const WEB_ADDRESS =
  /^(?:(?:https?|ftp):[/\\]*|\/\/|(?=www\.))([^/\\?#]*@)?(\[[^\]]*\]|[^/\\?#:\s]+)[:\d]*([^?#]*)/i;
/** Link text that is itself an address. */
const SHOWN_HOST = /^(?:https?:\/\/)?((?:[\p{L}\d-]+\.)+\p{L}{2,})(?:[/:?#]\S*)?$/u;

export function isRemote(target: string): boolean {
  return /^\s*(?:https?:|ftp:|\/\/)/i.test(target);
}

/** Returns the sites that they lead to. */
export function addLinks(tokens: TokenSet, links: readonly Link[]): Set<string> {
  if (links.length === 0) return new Set();
  const domainOfHost = new Map<string, string>();
  const paths = new Set<string>();
  for (let i = 0; i < links.length && i < MAX_LINKS; i++) {
    const { target, text } = links[i] as Link;
    const address = webAddressOf(target);
    if (!address) continue;
    const { host, page } = address;
    if (address.hasUser) tokens.addSign("userInLink");
    let domain = domainOfHost.get(page ?? host);
    if (domain === undefined) {
      if (domainOfHost.size >= MAX_HOSTS) continue;
      if (page) tokens.add("link", page);
      domain = page ?? addHost(tokens, host);
      domainOfHost.set(page ?? host, domain);
    }
    if (text.includes(".") && namesAnotherDomain(text, domain)) tokens.addSign("misleadingLink");
    paths.add(address.path);
  }
  const pathWords = withoutIds([...paths].join(" ").slice(0, 2000))
    .toLowerCase()
    .match(/[a-z]{2,20}/g);
  tokens.addWords({ kind: "link" }, runOf(pathWords ?? [], MAX_PATH_WORDS), false);
  return new Set(domainOfHost.values());
}

interface WebAddress {
  hasUser: boolean;
  host: string;
  path: string;
  /** The site, where it is a customer's page on a host that anyone can use. */
  page: string | undefined;
}

const webAddressOf = remembering((target): WebAddress | null => {
  const cut = target.length > MAX_LINK_LENGTH ? target.slice(0, MAX_LINK_LENGTH) : target;
  const found = WEB_ADDRESS.exec(realTarget(/\s/.test(cut) ? cut.replace(/[\t\n\r]/g, "").trim() : cut));
  if (!found) return null;
  const [host, path] = [(found[2] as string).slice(-253).toLowerCase(), found[3] as string];
  return { hasUser: Boolean(found[1]), host, path, page: customersPage(resolvedHost(host), path) };
});

/** Returns the host's registered domain. */
function addHost(tokens: TokenSet, written: string): string {
  if (written.includes("%")) tokens.addSign("escapedLink");
  if (/^(?:\d+|0x[\da-f]+)$/.test(written)) tokens.addSign("integerLink");
  addHostSigns(tokens, written);
  const host = resolvedHost(written);
  tokens.add("link", host);
  if (/^(?:\d+\.){3}\d+$|^\[/.test(host)) {
    tokens.addSign("ipAddressLink");
    return host;
  }
  const domain = registeredDomain(host);
  tokens.add("link", domain);
  if (domain.includes(".")) tokens.add("link", domain.slice(domain.indexOf(".")));
  return domain;
}

/** Punctuation at the end belongs to the sentence around a link. */
const resolvedHost = remembering((written): string => {
  const host = written.replace(/[.,;!)\]'>]{1,9}$/, written.startsWith("[") ? "$&" : "");
  if (/^[a-z\d.-]*\.[a-z]+$/.test(host)) return host;
  return browserHost(host) ?? host;
});

function namesAnotherDomain(text: string, domain: string): boolean {
  // Gateways wrap the addresses in the text too.
  const shown = SHOWN_HOST.exec(fold(realTarget(text.trim().slice(0, MAX_LINK_LENGTH)).slice(0, 300)))?.[1];
  if (!shown || !parse(shown).isIcann) return false;
  return registeredDomain(resolvedHost(shown)) !== domain && !domain.startsWith(`${shown}/`);
}
