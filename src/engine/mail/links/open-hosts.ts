// Hosts on which anyone can publish. The site there is the customer's, and the platform's good name is not.
// The public suffix list knows most of those that give out subdomains. These are the others.

const PLATFORMS = `000webhostapp.com blob.core.windows.net gitbook.io glitch.me godaddysites.com jimdofree.com
  jimdosite.com medium.com myportfolio.com mystrikingly.com neocities.org oss-[a-z\\d-]+.aliyuncs.com sharepoint.com
  square.site squarespace.com storage.googleapis.com substack.com tumblr.com typeform.com webnode.page weebly.com
  weeblysite.com wordpress.com z\\d+.web.core.windows.net s3(?:.[a-z\\d-]+)?.(?:wasabisys|backblazeb2).com`;
/** A platform's own pages are at www. */
const BY_SUBDOMAIN = new RegExp(
  `(?<![^.])(?!www\\.)[^.]+\\.(?:${PLATFORMS.replaceAll(".", "\\.").replace(/\s+/g, "|")})$`,
);

/** Each pattern's group is the customer's name in the path. */
const BY_PATH: readonly [host: RegExp, path: RegExp][] = [
  [/^sites\.google\.com$/, /^\/(?:(?:view|site|a)\/)?([^/]+)/],
  [/^(?:docs|drive|script)\.google\.com$/, /\/(?:d\/e|d|s|folders)\/([^/]+)/],
  [/^firebasestorage\.googleapis\.com$/, /^\/v0\/b\/([^/]+)/],
  [/^(?:ipfs\.io|dweb\.link|cloudflare-ipfs\.com|gateway\.pinata\.cloud)$/, /^\/ip[fn]s\/([^/]+)/],
  [
    /^(?:storage\.googleapis|storage\.cloud\.google|s3(?:\.dualstack)?(?:[.-][a-z\d-]+)?\.(?:amazonaws|wasabisys))\.com$/,
    /^\/([^/]+)/,
  ],
  [/^f\d+\.backblazeb2\.com$/, /^\/file\/([^/]+)/],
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
