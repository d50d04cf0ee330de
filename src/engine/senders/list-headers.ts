// Whether a mailing list passed a message on. Its headers alone prove nothing, since any sender can add them.

import { addressesIn } from "../mail/addresses";
import { firstHeader, type Headers } from "../mail/headers";
import { domainOf } from "./authentication";
import { isFreeMail } from "./shared-domains";

export interface ListClaim {
  /** The registered domains that the list's headers name. */
  domains: string[];
  hasId: boolean;
  /** Where members write to. */
  post: string | undefined;
}

export interface PassedOn {
  domain: string;
  /** The user's server found that the message came from that domain. Otherwise only the envelope says so. */
  isConfirmed: boolean;
}

const MAX_LENGTH = 500;
/** How list programs name the address that takes their bounces. */
const LIST_ENVELOPE = /^owner-|-(?:bounces?|owner|admin|return)\b|\+(?:bnc|bounces)/;

export function listClaimOf(headers: Headers): ListClaim | null {
  if (!headers.has("list-id") && !headers.has("list-post") && !headers.has("mailing-list")) return null;
  const value = (name: string): string => firstHeader(headers, name).slice(0, MAX_LENGTH).toLowerCase();
  const id = /([^<>\s]+)>?\s*$/.exec(value("list-id"))?.[1];
  const post = /mailto:([^\s<>?]+@[^\s<>?]+)/.exec(value("list-post"))?.[1];
  const named = [id ?? [], post ?? [], addressesIn([value("mailing-list")])].flat();
  return { domains: named.map(domainOf), hasId: id !== undefined, post };
}

/** `envelope` is the Return-Path, unless it is the writer's own or failed its check. */
export function passedOnBy(
  { domains }: ListClaim,
  confirmed: readonly string[],
  envelope: string | null,
): PassedOn | null {
  const isListsOwn =
    envelope !== null && (LIST_ENVELOPE.test(envelope) || domains.includes(domainOf(envelope)));
  const candidates = [
    ...domains.filter((each) => confirmed.includes(each)),
    ...(isListsOwn ? [domainOf(envelope)] : []),
  ];
  const domain = candidates.find((each) => !isFreeMail(each));
  return domain === undefined ? null : { domain, isConfirmed: confirmed.includes(domain) };
}
