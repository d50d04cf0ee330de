import { parse, type Selector, SelectorType } from "css-what";

/** The parts of one selector, from left to right. */
export type Chain = readonly Selector[];

const MAX_CHAIN_LENGTH = 64;
const MAX_BRACKETS = 32;

/** Empty if the list is invalid, which voids its rule. */
export function parseSelectors(text: string): Chain[] {
  try {
    if (text.includes("(") && text.split("(").length > MAX_BRACKETS) return [];
    return parse(text).filter(({ length }) => length <= MAX_CHAIN_LENGTH);
  } catch {
    return [];
  }
}

/** Ids, classes and tags, as one number that orders selectors as the cascade does. */
export function specificityOf(chain: Chain): number {
  let sum = 0;
  for (const part of chain) {
    if (part.type === SelectorType.Tag) sum += 1;
    else if (part.type === SelectorType.Attribute) sum += shorthandOf(part)?.startsWith("#") ? 1e6 : 1e3;
    else if (part.type === SelectorType.Pseudo && part.name !== "where") {
      sum += Array.isArray(part.data) ? Math.max(0, ...part.data.map(specificityOf)) : 1e3;
    }
  }
  return sum;
}

/** An `#id`, `.class` or tag that every element matched by the chain has, or `*`. */
export function keyOf(chain: Chain): string {
  let key = "*";
  for (let i = chain.length - 1; i >= 0 && !isCombinator(chain[i] as Selector); i--) {
    const part = chain[i] as Selector;
    const shorthand = shorthandOf(part);
    if (shorthand) return shorthand;
    if (part.type === SelectorType.Tag) key = part.name.toLowerCase();
  }
  return key;
}

/** The name of an id or class that some ancestor of every matched element has, or nothing. */
export function ancestorKeyOf(chain: Chain): string {
  let above = false;
  for (let i = chain.length - 1; i >= 0; i--) {
    const part = chain[i] as Selector;
    if (isCombinator(part)) above = part.type === "descendant" || part.type === "child";
    else if (above && part.type === SelectorType.Attribute && shorthandOf(part)) return part.value;
  }
  return "";
}

export function isCombinator({ type }: Selector): boolean {
  return type === "descendant" || type === "child" || type === "adjacent" || type === "sibling";
}

function shorthandOf(part: Selector): string | undefined {
  if (part.type !== SelectorType.Attribute || part.ignoreCase !== "quirks") return undefined;
  return (part.name === "id" ? "#" : ".") + part.value;
}
