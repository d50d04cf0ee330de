import { attributesOf, type Element } from "../html/element";
import { MAX_STYLE_RULES } from "../limits";
import type { Declarations } from "./declarations";
import { PERHAPS } from "./matcher";
import { ancestorKeyOf, type Chain, keyOf, parseSelectors, specificityOf } from "./selectors";
import { parseStyleSheet } from "./style-sheet";

export interface Rule {
  chain: Chain;
  /** Orders by specificity, and then by place in the source. */
  rank: number;
  /** An id or class that some ancestor must have, or nothing. */
  ancestorKey: string;
  /** 1, or `PERHAPS` in a sheet that depends on the window. */
  applies: number;
  declarations: Declarations;
}

const NO_RULES: readonly Rule[] = [];
const MAX_CLASSES = 50;
const byRank = (a: Rule, b: Rule): number => a.rank - b.rank;

/** The rules of a page, filed by the id, class or tag that each asks for. */
export class RuleIndex {
  size = 0;
  private readonly rulesByKey = new Map<string, Rule[]>();

  constructor(styles: readonly Element[]) {
    for (const style of styles) this.addSheet(style);
    for (const rules of this.rulesByKey.values()) rules.sort(byRank);
  }

  /** The rules that could match an element, from the weakest to the strongest. */
  candidatesFor(name: string, id: string, classes: string): readonly Rule[] {
    if (this.size === 0) return NO_RULES;
    const keys = classes ? [...new Set(classes.split(/\s+/, MAX_CLASSES))].map((each) => `.${each}`) : [];
    keys.push("*", name, `#${id}`);
    let candidates = NO_RULES;
    for (let i = 0; i < keys.length; i++) {
      const rules = this.rulesByKey.get(keys[i] as string);
      if (rules) candidates = candidates === NO_RULES ? rules : candidates.concat(rules).sort(byRank);
    }
    return candidates;
  }

  private addSheet(style: Element): void {
    const applies = appliesOnScreen(attributesOf(style));
    if (applies === 0) return;
    for (const { selectors, declarations } of parseStyleSheet(style.children.join(""))) {
      for (const chain of parseSelectors(selectors)) {
        if (this.size >= MAX_STYLE_RULES) return;
        const rank = specificityOf(chain) * MAX_STYLE_RULES + this.size++;
        const rule = { chain, rank, ancestorKey: ancestorKeyOf(chain), applies, declarations };
        const key = keyOf(chain);
        const rules = this.rulesByKey.get(key);
        if (rules) rules.push(rule);
        else this.rulesByKey.set(key, [rule]);
      }
    }
  }
}

function appliesOnScreen(attributes: ReadonlyMap<string, string>): number {
  if (!/^(?:text\/css)?$/i.test(attributes.get("type") ?? "")) return 0;
  const media = attributes.get("media")?.trim().toLowerCase() || "all";
  if (media.split(",").some((each) => /^(?:only )?(?:all|screen)$/.test(each.trim()))) return 1;
  return /\(|not /.test(media) ? PERHAPS : 0;
}
