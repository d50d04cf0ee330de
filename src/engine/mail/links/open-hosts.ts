// Hosts on which anyone can publish. The site there is the customer's, and the platform's good name is not.
// The public suffix list knows most of those that give out subdomains. These are the others.

const BY_SUBDOMAIN =
  /[^.]+\.(?:(?:weebly|wordpress|substack|tumblr|godaddysites|mystrikingly|jimdosite|jimdofree|000webhostapp|sharepoint|myportfolio|storage\.googleapis)\.com|(?:blob|z\d+\.web)\.core\.windows\.net|glitch\.me|webnode\.page|gitbook\.io|square\.site)$/;

/** Each pattern's group is the customer's name in the path. */
const BY_PATH: readonly [host: RegExp, path: RegExp][] = [
  [/^sites\.google\.com$/, /^\/(?:(?:view|site|a)\/)?([^/]+)/],
  [/^(?:docs|drive|script)\.google\.com$/, /\/(?:d\/e|d|s|folders)\/([^/]+)/],
  [/^firebasestorage\.googleapis\.com$/, /^\/v0\/b\/([^/]+)/],
  [/^(?:ipfs\.io|dweb\.link|cloudflare-ipfs\.com|gateway\.pinata\.cloud)$/, /^\/ip[fn]s\/([^/]+)/],
  [/^(?:storage\.googleapis|storage\.cloud\.google|s3(?:[.-][a-z\d-]+)?\.amazonaws)\.com$/, /^\/([^/]+)/],
  [
    /^(?:(?:raw|gist)\.githubusercontent\.com|form\.jotform\.com|forms\.gle|linktr\.ee|telegra\.ph)$/,
    /^\/([^/]+)/,
  ],
];
const ANY_BY_PATH = new RegExp(BY_PATH.map(([host]) => host.source).join("|"));
const MAX_NAME_LENGTH = 60;

/** Such as `shop.weebly.com`, if the host lies within one. */
export function customersDomain(host: string): string | undefined {
  return BY_SUBDOMAIN.exec(host)?.[0];
}

/** Such as `sites.google.com/shop`, if the path names a customer of this host. */
export function customersPage(host: string, path: string): string | undefined {
  if (!ANY_BY_PATH.test(host)) return undefined;
  const name = BY_PATH.find(([pattern]) => pattern.test(host))?.[1].exec(path)?.[1];
  return name && `${host}/${name.slice(0, MAX_NAME_LENGTH).toLowerCase()}`;
}
