// Writes src/engine/organisations/table.json from public data and the two lists in this folder.
import { readFileSync, writeFileSync } from "node:fs";
import mailProviders from "email-providers/all.json";
import { customersDomain } from "../../src/engine/mail/links/open-hosts.ts";
import {
  domainFields,
  type KnownDomain,
  type KnownName,
  nameFields,
  PAGE_COUNT,
  pageOf,
} from "../../src/engine/organisations/entries.ts";
import { shapeOf, spellingOf } from "../../src/engine/organisations/spelling.ts";
import { isSharedDomain } from "../../src/engine/senders/shared-domains.ts";
import { nameKinds } from "./name-kinds.ts";
import { installPackages } from "./packages.ts";
import {
  fromNameSuggestionIndex,
  fromSimpleIcons,
  fromThirdPartyWeb,
  isNamedAfter,
  type Organisation,
} from "./sources.ts";

const MARKED_KINDS: Record<string, KnownName["kind"]> = { "~": "ordinary", "@": "personal" };
const PROVIDERS = new Set(mailProviders);

const isOpenToAnyone = (domain: string): boolean =>
  PROVIDERS.has(domain) || isSharedDomain(domain) || customersDomain(`anyone.${domain}`) !== undefined;

function linesOf(file: string): string[] {
  return readFileSync(new URL(file, import.meta.url), "utf8").match(/^[^#\n].*/gm) ?? [];
}

function imitatedNames(): KnownName[] {
  return linesOf("imitated.txt").flatMap((line) => {
    const [names = [], domains = []] = line.split(": ").map((part, index) => part.split(index ? " " : ", "));
    const organisation = (names[0] as string).replace(/^[~@]/, "");
    return names.map((name) => {
      const kind = MARKED_KINDS[name.charAt(0)] ?? "distinctive";
      return { spelling: spellingOf(name), organisation, kind, isImitated: true, domains };
    });
  });
}

/** Organisations of the same name are at home in each other's domains. */
function brandNames(organisations: Organisation[]): KnownName[] {
  const kindOf = nameKinds();
  const homes = new Map<string, Set<string>>();
  for (const { name, brands, products, domains } of organisations)
    for (const spelling of [name, ...brands, ...products].map(spellingOf))
      homes.set(spelling, new Set([...(homes.get(spelling) ?? []), ...domains]));
  const namesOf = (list: "brands" | "products"): KnownName[] =>
    organisations
      .flatMap((each) => (each.domains.length > 0 ? each[list] : []))
      .flatMap((organisation) => {
        const [spelling, kind] = [spellingOf(organisation), kindOf(organisation)];
        const about = {
          spelling,
          organisation,
          isImitated: false,
          domains: [...(homes.get(spelling) ?? [])],
        };
        return kind ? [{ ...about, kind: list === "products" ? "product" : kind }] : [];
      });
  return [...namesOf("brands"), ...namesOf("products")];
}

function knownDomains(organisations: Organisation[], names: KnownName[]): KnownDomain[] {
  const known = new Map<string, KnownDomain>();
  /** Of those that share a domain, the one after which it is named, and then the one with the shortest name. */
  const rank = (domain: string, name: string): number =>
    name.length + (isNamedAfter(domain, name) ? 0 : 1000);
  for (const { name, domains, isPlatform } of organisations) {
    for (const domain of domains) {
      const other = known.get(domain);
      const organisation =
        other && rank(domain, other.organisation) <= rank(domain, name) ? other.organisation : name;
      const vouches = isPlatform || other?.vouches === "underOwnName" ? "underOwnName" : "always";
      known.set(domain, { domain, organisation, vouches, isWatched: false });
    }
  }
  for (const { organisation, domains, isImitated } of names.filter(({ kind }) => kind !== "product")) {
    for (const domain of domains.filter((each) => !/^\.|\*$/.test(each))) {
      const other = known.get(domain);
      const isOwner =
        isNamedAfter(domain, organisation) && !(other?.isWatched && isNamedAfter(domain, other.organisation));
      if (isOwner || (isImitated && !other?.isWatched))
        known.set(domain, { domain, organisation, vouches: other?.vouches ?? "never", isWatched: true });
    }
  }
  for (const domain of linesOf("services.txt").flatMap((line) => line.split(" ")))
    if (!known.has(domain))
      known.set(domain, { domain, organisation: "", vouches: "never", isWatched: false });
  return [...known.values()].filter(({ domain }) => !isOpenToAnyone(domain));
}

function pagesOf(entries: string[][]): string[] {
  const pages = Array.from({ length: PAGE_COUNT }, () => "\n");
  for (const line of entries.map((fields) => fields.join("\t")).sort())
    pages[pageOf(line.split("\t", 1)[0] as string)] += `${line}\n`;
  return pages;
}

installPackages();
const organisations = [...fromNameSuggestionIndex(), ...fromSimpleIcons(), ...fromThirdPartyWeb()];
const names = [...imitatedNames(), ...brandNames(organisations)];
// The first of each shape stays.
const byShape = new Map(names.toReversed().map((name) => [shapeOf(name.spelling), name]));
const domains = knownDomains(organisations, names);
const pages = pagesOf([
  ...domains.map(domainFields),
  ...[...byShape].map(([shape, name]) => nameFields(shape, name)),
]);
writeFileSync(
  new URL("../../src/engine/organisations/table.json", import.meta.url),
  `${JSON.stringify(pages, null, 1)}\n`,
);
console.log(`${domains.length} domains and ${byShape.size} names`);
