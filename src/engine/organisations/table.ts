// Looks things up in table.json, which `npm run organisations` makes.
// It is a list of pages, each a text with one entry a line. A look-up searches one page, and nothing is parsed.

import { type KnownDomain, type KnownName, pageOf, parseDomain, parseName } from "./entries";
import pages from "./table.json";

function fieldsOf(key: string): string[] | undefined {
  const page = pages[pageOf(key)] as string;
  const start = page.indexOf(`\n${key}\t`) + 1;
  return start > 0 ? page.slice(start, page.indexOf("\n", start)).split("\t") : undefined;
}

export function knownDomain(domain: string): KnownDomain | undefined {
  const fields = domain.includes(".") ? fieldsOf(domain) : undefined;
  return fields && parseDomain(fields);
}

/** Takes the shape of a name, which has no dot. */
export function knownName(shape: string): KnownName | undefined {
  const fields = fieldsOf(shape);
  return fields && parseName(fields);
}
