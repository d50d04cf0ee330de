import { type AttributeSelector, type PseudoSelector, type Selector, SelectorType } from "css-what";
import { attributesOf, type Element } from "../html/element";
import { MAX_SELECTOR_STEPS } from "../limits";
import { type Chain, isCombinator } from "./selectors";

/** A match is 1, none is 0, and this lies between. So "and" is the least, and "or" the greatest. */
export const PERHAPS = 0.5;

/** States that a message is not in when it opens. */
const PASSING_STATE = /^(?:hover|active|focus(?:-visible|-within)?|visited|target)$/;
const POSITION = /^(first|last|only|nth|nth-last)-(child|of-type)$/;

export class Matcher {
  private stepsLeft = MAX_SELECTOR_STEPS;
  private readonly places = new Map<Element, { siblings: Element[]; index: number }>();

  get exhausted(): boolean {
    return this.stepsLeft <= 0;
  }

  spend(steps: number): void {
    this.stepsLeft -= steps;
  }

  /** Whether the chain, up to its part at `last`, matches the element. */
  match(chain: Chain, element: Element, last = chain.length - 1): number {
    if (--this.stepsLeft <= 0) return PERHAPS;
    let result = 1;
    for (let i = last; i >= 0 && result > 0; i--) {
      const part = chain[i] as Selector;
      if (isCombinator(part)) return Math.min(result, this.matchRelative(chain, element, i));
      result = Math.min(result, this.matchPart(part, element));
    }
    return result;
  }

  private matchRelative(chain: Chain, element: Element, combinator: number): number {
    if (combinator === 0) return 0;
    const { type } = chain[combinator] as Selector;
    const upwards = type === SelectorType.Descendant || type === SelectorType.Child;
    let best = 0;
    for (let other: Element | undefined = element; best < 1; ) {
      other = upwards ? other.parent : this.previous(other);
      if (!other) break;
      best = Math.max(best, this.match(chain, other, combinator - 1));
      if (type === SelectorType.Child || type === SelectorType.Adjacent || this.exhausted) break;
    }
    return best;
  }

  private matchPart(part: Selector, element: Element): number {
    if (part.type === SelectorType.Tag) return Number(part.name.toLowerCase() === element.name);
    if (part.type === SelectorType.Attribute) return Number(this.hasAttribute(part, element));
    if (part.type === SelectorType.Pseudo) return this.matchPseudoClass(part, element);
    if (part.type === SelectorType.PseudoElement) return part.name === "first-line" ? PERHAPS : 0;
    return Number(part.type === SelectorType.Universal);
  }

  private matchPseudoClass({ name, data }: PseudoSelector, element: Element): number {
    if (Array.isArray(data)) {
      if (name !== "not" && name !== "is" && name !== "where") return PERHAPS;
      const any = Math.max(0, ...data.map((chain) => this.match(chain, element)));
      return name === "not" ? 1 - any : any;
    }
    if (PASSING_STATE.test(name)) return 0;
    if (name === "root") return Number(!element.parent);
    if (name === "empty") return Number(element.children.length === 0);
    if (name === "link" || name === "any-link")
      return Number(element.name === "a" && attributesOf(element).has("href"));
    const [, which, among] = POSITION.exec(name) ?? [];
    if (!which) return PERHAPS;
    let { siblings, index } = this.placeOf(element);
    if (among === "of-type") {
      this.spend(siblings.length);
      siblings = siblings.filter((sibling) => sibling.name === element.name);
      index = siblings.indexOf(element);
    }
    if (which === "only") return Number(siblings.length === 1);
    return isNth(data ?? "1", which.endsWith("last") ? siblings.length - index : index + 1);
  }

  private hasAttribute({ name, action, value, ignoreCase }: AttributeSelector, element: Element): boolean {
    const written = attributesOf(element).get(name.toLowerCase());
    if (written === undefined || action === "exists") return written !== undefined;
    this.spend(written.length >> 6);
    const [text, wanted] =
      ignoreCase === true ? [written.toLowerCase(), value.toLowerCase()] : [written, value];
    if (text === wanted) return true;
    if (wanted === "" || !text.includes(wanted)) return false;
    if (action === "element") return text.split(/\s+/).includes(wanted);
    if (action === "end") return text.endsWith(wanted);
    if (action === "hyphen") return text.startsWith(`${wanted}-`);
    return action === "any" || (action === "start" && text.startsWith(wanted));
  }

  private previous(element: Element): Element | undefined {
    const { siblings, index } = this.placeOf(element);
    return siblings[index - 1];
  }

  private placeOf(element: Element): { siblings: Element[]; index: number } {
    if (!this.places.has(element)) {
      const siblings = element.parent?.children.filter((child) => typeof child !== "string") ?? [];
      for (const [index, sibling] of siblings.entries()) this.places.set(sibling, { siblings, index });
    }
    return this.places.get(element) ?? { siblings: [element], index: 0 };
  }
}

/** Whether a formula such as `2n+1` gives this position. */
function isNth(formula: string, position: number): number {
  const text = formula.toLowerCase().replace(/\s+/g, "").replace("odd", "2n+1").replace("even", "2n");
  const found = /^(?:([+-]?\d{0,9})n)?([+-]?\d{1,9})?$/.exec(text);
  if (!found) return PERHAPS;
  const step = found[1] === undefined ? 0 : Number(found[1].replace(/^[+-]?$/, "$&1"));
  const distance = position - Number(found[2] ?? 0);
  return Number(distance === 0 || (distance % step === 0 && distance / step > 0));
}
