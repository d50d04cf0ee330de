// What the table of organisations holds, and how a line of it is written.

export const PAGE_COUNT = 512;

/** Which of a domain's confirmed mail is the organisation's own word. A platform also sends what its users write. */
const VOUCHING = ["never", "underOwnName", "always"] as const;
/** Who else could bear a name: nobody, any other business, a person too, or whoever sells or runs the product. */
const NAME_KINDS = ["distinctive", "ordinary", "personal", "product"] as const;

export interface KnownDomain {
  domain: string;
  organisation: string;
  vouches: (typeof VOUCHING)[number];
  /** Its organisation is well enough known to warn of. */
  isWatched: boolean;
}

export interface KnownName {
  /** Its words run together, as `wordsOf` gives them. */
  spelling: string;
  organisation: string;
  kind: (typeof NAME_KINDS)[number];
  /** It is among those that forgers wear most, so less is needed for a warning. */
  isImitated: boolean;
  /** One that starts with a dot stands for all below it, and one that ends in * for all that start so. */
  domains: string[];
}

/** Keys that start alike share a page, which packs better and is read once for all the ways to cut a name. */
export function pageOf(key: string): number {
  const code = (index: number): number => key.charCodeAt(index) || 0;
  return (code(0) * 1369 + code(1) * 37 + code(2)) % PAGE_COUNT;
}

export function domainFields({ domain, organisation, vouches, isWatched }: KnownDomain): string[] {
  return [domain, `${VOUCHING.indexOf(vouches)}${isWatched ? "!" : ""}`, organisation];
}

export function parseDomain([domain = "", flags = "", organisation = ""]: string[]): KnownDomain {
  return {
    domain,
    organisation,
    vouches: VOUCHING[Number(flags[0])] ?? "never",
    isWatched: flags[1] === "!",
  };
}

export function nameFields(shape: string, name: KnownName): string[] {
  const flags = `${NAME_KINDS.indexOf(name.kind)}${name.isImitated ? "!" : ""}`;
  return [shape, flags, name.organisation, name.spelling, ...name.domains];
}

export function parseName([, flags = "", organisation = "", spelling = "", ...domains]: string[]): KnownName {
  const kind = NAME_KINDS[Number(flags[0])] ?? "personal";
  return { spelling, organisation, kind, isImitated: flags[1] === "!", domains };
}
