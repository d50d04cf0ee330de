// Reads each package as a list of organisations.
import { parse } from "tldts";
import { labelOf, spellingOf } from "../../src/engine/organisations/spelling.ts";
import { readJson } from "./packages.ts";

export interface Organisation {
  name: string;
  domains: string[];
  /** Its users may send from its domain, or have it send their text. */
  isPlatform: boolean;
  /** The names under which it has customers to deceive. */
  brands: string[];
  /** Those under which others write too: its dealers and agents, or whoever runs its software. */
  products: string[];
}

interface Place {
  locationSet: { include?: unknown[] };
  tags: Record<string, string>;
}
type Places = Record<string, { items: Place[] }>;
type Wikidata = Record<string, { label?: string; officialWebsites?: string[] }>;

/** Worth imitating, however small. */
const BANK_OR_POST = /amenity\/(?:bank|money_transfer|post_office)$/;
/** These write to their customers themselves. Hotels, dealers and agents bear a brand at a domain of their own. */
const CHAIN = new RegExp(
  `^brands/\\w+/(?:${[
    "books|chemist|clothes|cosmetics|department_store|doityourself|electronics|furniture|houseware|jewelry",
    "mobile_phone|outdoor|parcel_locker|perfumery|pet|pharmacy|shoes|sports|stationery|supermarket",
    "telecommunication|toys|variety_store|video_games|wholesale",
  ].join("|")})$`,
);
const HAS_AGENTS = /^brands\/(?:office\/|tourism\/|shop\/car$|amenity\/car_rental$)/;
/** The whole world, and the countries of Chaff's languages. A region's chain is not well known. */
const WIDELY_KNOWN = /^(?:001|150|eu|at|au|be|ca|ch|de|es|fr|fx|gb|gb-eng|ie|jp|mx|nz|us)$/;
const GIVES_MAILBOXES = /telecom|mobile_phone|internet|man_made\/(?:mast|tower|street_cabinet)/;
/** A site's front page, perhaps in one language. */
const FRONT_PAGE =
  /^https?:\/\/(?:www\d?\.)?([^/]+)(?:\/[a-z]{2}(?:[-_][a-z]{2})?)?\/?(?:(?:index|home)[.\w]*)?$/i;

/** A subdomain that a host gives out is nobody's registered domain. */
function registeredDomain(site: string): string[] {
  const { domain, isIcann } = parse(site.replace("*.", ""), { allowPrivateDomains: true });
  return domain && isIcann && URL.canParse(`http://${domain}`) ? [new URL(`http://${domain}`).hostname] : [];
}

export function isNamedAfter(domain: string, name: string): boolean {
  const [label, spelling] = [spellingOf(labelOf(domain)), spellingOf(name)];
  return (
    label === spelling || spellingOf(domain) === spelling || (label.length > 3 && spelling.startsWith(label))
  );
}

/** Shops, banks, utilities and public bodies, with the sites that Wikidata has for them. */
export function fromNameSuggestionIndex(): Organisation[] {
  const { nsi } = readJson<{ nsi: Places }>("name-suggestion-index/dist/json/nsi.min.json");
  const { wikidata } = readJson<{ wikidata: Wikidata }>(
    "name-suggestion-index/dist/wikidata/wikidata.min.json",
  );
  const found = new Map<string, Organisation>();
  for (const [category, { items }] of Object.entries(nsi)) {
    for (const { tags, locationSet } of items) {
      const role = ["brand", "operator", "network"].find((each) => tags[`${each}:wikidata`]);
      const id = tags[`${role}:wikidata`] ?? "";
      const { label, officialWebsites = [] } = wikidata[id] ?? {};
      const name = tags[role ?? ""] ?? label;
      if (!name) continue;
      // A page on a wiki, a social site or a town's portal does not make that domain the organisation's.
      const domains = officialWebsites.flatMap((site) =>
        registeredDomain(site).filter(
          (domain) =>
            FRONT_PAGE.exec(site)?.[1] === domain ||
            isNamedAfter(domain, name) ||
            isNamedAfter(domain, label ?? name),
        ),
      );
      const organisation = found.get(id) ?? { name, domains, isPlatform: false, brands: [], products: [] };
      found.set(id, organisation);
      organisation.isPlatform ||= GIVES_MAILBOXES.test(category);
      const isKnown =
        BANK_OR_POST.test(category) || locationSet.include?.some((area) => WIDELY_KNOWN.test(String(area)));
      const names = isKnown ? [name, tags["brand:en"] ?? name] : [];
      if (BANK_OR_POST.test(category) || CHAIN.test(category)) organisation.brands.push(...names);
      else if (HAS_AGENTS.test(category)) organisation.products.push(...names);
    }
  }
  return [...found.values()];
}

function onlineService(name: string, sites: (string | undefined)[]): Organisation {
  const isOwn = (domain: string): boolean =>
    [labelOf(domain), domain].map(spellingOf).includes(spellingOf(name));
  const domains = sites.flatMap((site) => registeredDomain(site ?? "")).filter(isOwn);
  return { name, domains, isPlatform: true, brands: [], products: [] };
}

export function fromSimpleIcons(): Organisation[] {
  return readJson<{ title: string; source: string; guidelines?: string }[]>(
    "simple-icons/data/simple-icons.json",
  ).map(({ title, source, guidelines }) => ({
    ...onlineService(title, [source, guidelines]),
    products: [title],
  }));
}

/** Advertisers are no friends of an inbox, and hosts' domains are their customers'. */
export function fromThirdPartyWeb(): Organisation[] {
  type Entity = { name: string; company?: string; homepage?: string; category: string; domains: string[] };
  return readJson<Entity[]>("third-party-web/dist/entities.json")
    .filter(({ category }) => !["ad", "cdn", "hosting"].includes(category))
    .flatMap(({ name, company = name, homepage, domains }) =>
      [name, company].map((each) => onlineService(each, [homepage, ...domains])),
    );
}
