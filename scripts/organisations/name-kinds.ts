// Tells a brand's name from ordinary words and people's names, by lists of both in four languages.
import type { KnownName } from "../../src/engine/organisations/entries.ts";
import { isRole } from "../../src/engine/organisations/roles.ts";
import { spellingOf, wordsOf } from "../../src/engine/organisations/spelling.ts";
import { readJson } from "./packages.ts";

/** Shorter names are many firms' initials. A Japanese name says as much in fewer letters. */
const LONG_ENOUGH = /^(?=.*[a-z]{3})[a-z\d]{5,}$|[\u3040-\u9fff]{4}/;

function listed(...lists: string[]): Set<string> {
  const paths = ["de", "en", "es-es", "fr"].flatMap((language) =>
    lists.map((list) => `@zxcvbn-ts/language-${language}/src/${list}.json`),
  );
  return new Set(paths.flatMap((path) => readJson<string[]>(path)).map(spellingOf));
}

/** The function gives undefined for a name that is too common to warn of. */
export function nameKinds(): (name: string) => KnownName["kind"] | undefined {
  const [spoken, written] = [listed("commonWords"), listed("wikipedia")];
  const [first, last] = [listed("firstnames"), listed("lastnames")];
  const isCommon = (word: string): boolean => [spoken, written, first, last].some((list) => list.has(word));
  return (name) => {
    const words = wordsOf(name);
    const spelling = words.join("");
    if (!LONG_ENOUGH.test(spelling) || spoken.has(spelling) || first.has(spelling) || words.every(isRole))
      return undefined;
    const isFullName = words.length > 1 && first.has(words[0] as string) && !words.slice(1).some(isRole);
    if (isFullName || last.has(spelling)) return "personal";
    if (written.has(spelling)) return "ordinary";
    return words.every((word) => isCommon(word) || isRole(word)) ? "ordinary" : "distinctive";
  };
}
