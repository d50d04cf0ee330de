import { MD5_PREFIX, toPattern } from "../../engine/list-entry";
import { unguardCell } from "../csv";

/** A display name, quoted or not, and its `<address>`. The name may itself look like an address. */
const NAMED_ADDRESS = /(?:"[^"]*" *|(?<=^|[,;\t>"])[^,;\t<>"]*)<([^<>]*)>/g;
const DIGEST = new RegExp(`^${MD5_PREFIX}[0-9a-f]{32}$`);

export interface Found {
  patterns: string[];
  /** Nothing was found, or something looked like an address and was none. */
  doubtful: boolean;
}

/** The addresses and @domains in one line or cell of free text. */
export function findPatterns(text: string): Found {
  const patterns: string[] = [];
  let doubtful = false;
  const addresses = text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(NAMED_ADDRESS, ",$1,");
  for (const item of addresses.toLowerCase().split(/[,;\t"“”()[\]]/)) {
    let afterName = false;
    for (const word of item.trim().split(/\s+/)) {
      const isName: boolean = !word.includes("@") && !word.startsWith(MD5_PREFIX);
      if (!isName) {
        const pattern = patternOf(word);
        // "bob @example.com" is a slip of the thumb, not a whole domain.
        if (pattern === null || (afterName && pattern.startsWith("@"))) doubtful = true;
        else patterns.push(pattern);
      }
      afterName = isName;
    }
  }
  return { patterns, doubtful: doubtful || patterns.length === 0 };
}

function patternOf(word: string): string | null {
  if (DIGEST.test(word)) return word;
  const bare = unguardCell(word.replace(/^['‘](.*)['’]$/, "$1"))
    .replace(/^(?:mailto|smtp|e-?mail):/, "")
    .replace(/^\*@/, "@")
    .replace(/\.$/, "");
  // Without a dot, "@bob" is someone's handle.
  return bare.startsWith("@") && !bare.includes(".") ? null : toPattern(bare);
}
