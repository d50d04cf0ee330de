// Whether a mailing list passed a message on. Its headers alone prove nothing, since any sender can add them.

import { addressesIn } from "../mail/addresses";
import { firstHeader, type Headers } from "../mail/headers";
import { remembering } from "../mail/remembering";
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

const idIn = remembering(
  (value): string => /([^<>\s]+)>?\s*$/.exec(value.slice(0, MAX_LENGTH))?.[1]?.toLowerCase() ?? "",
);
const postIn = remembering(
  (value): string =>
    /mailto:([^\s<>?]+@[^\s<>?]+)/i.exec(value.slice(0, MAX_LENGTH))?.[1]?.toLowerCase() ?? "",
);

export function listClaimOf(headers: Headers): ListClaim | null {
  if (!headers.has("list-id") && !headers.has("list-post") && !headers.has("mailing-list")) return null;
  const id = idIn(firstHeader(headers, "list-id"));
  const post = postIn(firstHeader(headers, "list-post")) || undefined;
  const named = [id, post, addressesIn(headers.get("mailing-list"))[0]].filter(
    (each): each is string => !!each,
  );
  return { domains: named.map(domainOf), hasId: id !== "", post };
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
