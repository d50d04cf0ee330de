import type { Binary } from "./binary";
import { decodeText } from "./charset";

const MAX_ADDRESSES = 1000;
const DELIMITERS = /=\?[^?\s]{1,75}\?[bq]\?[^?]*\?=|\\.|["()]/gi;

/**
 * Blanks quoted strings, encoded words and comments, where any text may stand without meaning anything.
 * One that is never closed stays, so that it hides nothing.
 */
export function withoutFreeText(value: string): string {
  let kept = "";
  let from = 0;
  let quoted = false;
  let depth = 0;
  for (const { 0: found, index } of value.matchAll(DELIMITERS)) {
    const end = index + found.length;
    if (quoted) {
      if (found !== '"') continue;
      quoted = false;
      // A quoted local part belongs to its address.
      kept += value[end] === "@" ? value.slice(from, end).replace(/[\s"<>()[\],;:@\\]/g, "") : " ";
      from = end;
    } else if (depth > 0) {
      depth += Number(found === "(") - Number(found === ")");
      if (depth === 0) from = end;
    } else if (found === '"' || found === "(" || found.startsWith("=?")) {
      kept += value.slice(from, index) + (found === '"' ? "" : " ");
      quoted = found === '"';
      depth = Number(found === "(");
      from = found.length > 1 ? end : index;
    }
  }
  return kept + value.slice(from);
}

/** Every distinct address that these header values could mean, in lower case. */
export function addressesIn(values: readonly Binary[] = []): string[] {
  const addresses = values.flatMap((value) =>
    decodeText(withoutFreeText(value))
      .toLowerCase()
      .split(/[\s<>(),;:"]+/)
      .filter((word) => word.length <= 320 && word.indexOf("@") > 0 && !word.endsWith("@")),
  );
  return [...new Set(addresses.map((address) => address.replace(/\.$/, "")))].slice(0, MAX_ADDRESSES);
}

export function hostOfAddress(address: string): string {
  return address.slice(address.lastIndexOf("@") + 1);
}
