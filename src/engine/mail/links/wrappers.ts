import { decodeBase64, unescapeHex } from "../transfer-encoding";

/** A service that puts its own address in front of a link. */
export interface Wrapper {
  /** A pattern for its host, or for a domain that its hosts lie within. A dot stands for itself. */
  host: string;
  /** The link within, if this address holds one. */
  unwrap: (url: URL) => string | undefined;
}

/** The first of these query parameters that is present. */
const query =
  (...names: string[]): Wrapper["unwrap"] =>
  ({ searchParams }) =>
    names.map((name) => searchParams.get(name)).find(Boolean) ?? undefined;
const at =
  (path: RegExp, unwrap: Wrapper["unwrap"]): Wrapper["unwrap"] =>
  (url) =>
    path.test(url.pathname) ? unwrap(url) : undefined;
/** What the pattern's group matches of all that follows the host. */
const inPath =
  (pattern: RegExp, decode = unescaped): Wrapper["unwrap"] =>
  ({ pathname, search, hash }) => {
    const found = pattern.exec(pathname + search + hash)?.[1];
    return found && decode(found);
  };
const encrypted: Wrapper["unwrap"] = () => undefined;

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return unescapeHex(text, /%[\da-f]{2}/gi);
  }
}

function fromBase64(text = ""): string {
  return decodeBase64(text.replaceAll("-", "+").replaceAll("_", "/").replaceAll(" ", "+"));
}

function proofpoint(url: URL): string | undefined {
  const wrapped = url.searchParams.get("u") ?? "";
  if (url.pathname.startsWith("/v1/")) return wrapped;
  if (url.pathname.startsWith("/v2/")) return unescaped(wrapped.replaceAll("-", "%").replaceAll("_", "/"));
  // Version 3 has a star for each awkward character, or `**A` for two, `**B` for three, and lists them at the end.
  const [, link, list] = /\/v3\/__(.+?)__;([\w-]*)/.exec(url.href) ?? [];
  const characters = [...unescaped(fromBase64(list).replace(/[%\x80-\xff]/g, escapeByte))];
  const runLength = (digit: string): number => (fromBase64(`AAA${digit}`).charCodeAt(2) || 0) + 2;
  return link?.replace(/\*(?:\*([\w-]))?/g, (_, run) =>
    characters.splice(0, run ? runLength(run) : 1).join(""),
  );
}

function escapeByte(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16)}`;
}

/** Mail gateways, which wrap every link on its way in. Some keep only its domain readable, and some nothing. */
export const GATEWAYS: readonly Wrapper[] = [
  {
    host: "safelinks.protection.(?:outlook.com|office365.us|apps.mil|partner.outlook.cn)",
    unwrap: query("url"),
  },
  { host: "urldefense(?:.proofpoint)?.(?:com|us)", unwrap: proofpoint },
  { host: "protect(?:-[a-z]+)?.mimecast(?:-offshore)?.com|mimecastprotect.com", unwrap: query("domain") },
  { host: "linkprotect.cudasvc.com", unwrap: query("a") },
  { host: "secure-web.cisco.com", unwrap: inPath(/^\/[^/]+\/(.+)/) },
  { host: "protection.sophos.com", unwrap: (url) => fromBase64(query("u")(url)) || query("d")(url) },
  { host: "[\\w-]+-(?:ctp|urlprotect).trendmicro.com", unwrap: query("url") },
  { host: "clicktime.symantec.com|clicktime.cloud.postoffice.net", unwrap: query("u", "U") },
  { host: "protect.checkpoint.com|url.avanan.click", unwrap: inPath(/^\/v2\/(?:r\d+\/)?___(.+)___/) },
  { host: "protect\\d*.fireeye.com|scanmail.trustwave.com|urlsand.esvalabs.com", unwrap: query("u") },
  { host: "link.edgepilot.com|antiphishing.vadesecure.com", unwrap: query("u") },
  { host: "linklock.titanhq.com", unwrap: query("url") },
  { host: "shared.outlook.inky.com|defend.egress.com", unwrap: query("domain", "Domain") },
  { host: "linkscan.io", unwrap: inPath(/^\/scan\/\w+\/([^/?]+)/, (text) => fromBase64(unescaped(text))) },
  { host: "atpscan.global.hornetsecurity.com|securelinks.cloud-security.net", unwrap: encrypted },
  { host: "url.emailprotection.link|webdefence.global.blackspider.com", unwrap: encrypted },
];

/** Google's translating proxy writes the host's dots as hyphens, and its hyphens twice. */
function googleTranslation({ hostname, pathname, searchParams }: URL): string {
  const encodings = searchParams.get("_x_tr_enc")?.split(",") ?? [];
  let label = (searchParams.get("_x_tr_hp") ?? "") + hostname.replace(/\.translate\.goog$/, "");
  if (encodings.includes("1")) label = label.replace(/^1-/, "");
  const isInternational = encodings.includes("0") && label.startsWith("0-");
  const host = label
    .slice(isInternational ? 2 : 0)
    .replace(/--?/g, (hyphens) => (hyphens === "-" ? "." : "-"));
  return `${isInternational ? "xn--" : ""}${host}${pathname}`;
}

const throughAmp = inPath(/^\/(?:amp|[cv])\/(?:s\/)?(.+)/);

/** Sites that pass their visitors on. Their other pages are ordinary links. */
export const REDIRECTORS: readonly Wrapper[] = [
  { host: "translate.goog", unwrap: googleTranslation },
  { host: "translate.(?:google|googleusercontent).(?:com?.)?[a-z]{2,3}", unwrap: query("u") },
  {
    host: "translate.yandex.[a-z]{2,3}|papago.naver.(?:net|com)|fanyi.baidu.com",
    unwrap: query("url", "query"),
  },
  { host: "translated.turbopages.org", unwrap: inPath(/^\/proxy_u\/[^/]+\/https?\/(.+)/) },
  { host: "translatetheweb.com|microsofttranslator.com", unwrap: query("a") },
  { host: "web.archive.org", unwrap: inPath(/^\/web\/[^/]+\/(.+)/) },
  {
    host: "google.(?:com?.)?[a-z]{2}|google.com",
    unwrap: (url) => (url.pathname === "/url" ? query("q", "url")(url) : at(/^\/amp\//, throughAmp)(url)),
  },
  { host: "cdn.ampproject.org", unwrap: throughAmp },
  { host: "googleadservices.com|doubleclick.net", unwrap: query("adurl") },
  { host: "youtube.com", unwrap: at(/^\/redirect/, query("q")) },
  {
    host: "facebook.com|l.(?:instagram|messenger|threads).(?:com|net)",
    unwrap: at(/^\/(?:l\.php)?$/, query("u")),
  },
  { host: "linkedin.com", unwrap: at(/^\/(?:redir|safety\/go)/, query("url")) },
  { host: "bing.com", unwrap: at(/^\/ck\/a/, (url) => fromBase64(query("u")(url)?.slice(2))) },
  { host: "duckduckgo.com", unwrap: query("uddg") },
  { host: "r.search.yahoo.com", unwrap: inPath(/\/RU=([^/]+)/) },
  { host: "slack-redir.net|out.reddit.com", unwrap: query("url") },
  { host: "steamcommunity.com", unwrap: at(/^\/linkfilter/, query("url", "u")) },
  { host: "vk.com", unwrap: at(/^\/away/, query("to")) },
  { host: "t.umblr.com", unwrap: query("z") },
  { host: "deref-(?:gmx|web|mail).(?:com|net|de|fr)", unwrap: query("redirectUrl") },
  { host: "awstrack.me", unwrap: inPath(/^\/L0\/([^/]+)/) },
  { host: "pstmrk.it", unwrap: inPath(/^\/\d[a-z]*\/([^/]+)/) },
];
