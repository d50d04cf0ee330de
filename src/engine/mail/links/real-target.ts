import { parseUrl } from "./parse-url";
import { GATEWAYS, REDIRECTORS } from "./wrappers";

/** Mail that was forwarded has passed several gateways. */
const MAX_LAYERS = 8;

const hostPattern = (hosts: string): RegExp => new RegExp(`(?:^|\\.)(?:${hosts.replaceAll(".", "\\.")})$`);
const WRAPPERS = [...GATEWAYS, ...REDIRECTORS].map((wrapper) => ({
  pattern: hostPattern(wrapper.host),
  unwrap: wrapper.unwrap,
  gateway: GATEWAYS.includes(wrapper),
}));
const ANY_WRAPPER = hostPattern([...GATEWAYS, ...REDIRECTORS].map(({ host }) => host).join("|"));
const HOST = /^https?:\/\/([\w.-]{1,253}?)\.?(?::\d+)?(?:[/?#\\]|$)/i;
const WITHOUT_SCHEME = /^[\p{L}\d-]+(?:\.[\p{L}\d-]+)+(?:[/?#:]|$)/u;

/**
 * Where a link leads once gateways and redirectors are taken off. Empty if a gateway keeps that to itself.
 * Only known hosts count, since any site could name an honest address in its query.
 */
export function realTarget(link: string): string {
  let target = link;
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const host = HOST.exec(target)?.[1]?.toLowerCase();
    const wrapper = host && ANY_WRAPPER.test(host) && WRAPPERS.find(({ pattern }) => pattern.test(host));
    const url = wrapper && parseUrl(target);
    if (!wrapper || !url) break;
    const inner = wrapper.unwrap(url)?.trim() ?? "";
    if (/^(?:https?|ftp):/i.test(inner)) target = inner.replace(/^(\w+):\/*/, "$1://");
    else if (WITHOUT_SCHEME.test(inner)) target = `https://${inner}`;
    else return wrapper.gateway ? "" : target;
  }
  return target;
}
