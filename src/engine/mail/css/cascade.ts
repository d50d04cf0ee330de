import { attributesOf, type Element } from "../html/element";
import type { HtmlDocument } from "../html/parse";
import { MAX_STYLE_RULES } from "../limits";
import { type Declarations, parseDeclarations, type Style, UNKNOWN } from "./declarations";
import { defaultStyle } from "./default-style";
import { Matcher, PERHAPS } from "./matcher";
import { type Chain, keyOf, parseSelectors, specificityOf } from "./selectors";
import { parseStyleSheet } from "./style-sheet";
import { Variables } from "./variables";

interface Rule {
  chain: Chain;
  declarations: Declarations;
  /** Orders by specificity, and then by place in the source. */
  rank: number;
  /** 1, or `PERHAPS` in a sheet that depends on the window. */
  applies: number;
}

/** For a page past the limits, whose rules are not all known. */
const ALL_UNKNOWN: Style = { display: UNKNOWN, visibility: UNKNOWN, "font-size": UNKNOWN, color: UNKNOWN };

/** Finds which declarations win for each element of a page. */
export class Cascade {
  private readonly rulesByKey = new Map<string, Rule[]>();
  private readonly inlineStyles = new Map<string, Declarations | undefined>();
  private readonly matcher = new Matcher();
  private readonly body: Element;
  private readonly variables: Variables | undefined;
  private ruleCount = 0;

  constructor({ styles, body }: HtmlDocument, source: string) {
    if (/var\(/i.test(source)) this.variables = new Variables();
    this.body = body;
    for (const style of styles) this.addSheet(style);
  }

  get tooComplex(): boolean {
    return this.matcher.exhausted || this.ruleCount >= MAX_STYLE_RULES;
  }

  /** Call it for an element's ancestors first. */
  styleOf(element: Element): Style | undefined {
    const style = this.declaredStyleOf(element);
    return style && this.variables ? this.variables.resolve(element, style) : style;
  }

  private declaredStyleOf(element: Element): Style | undefined {
    const defaults = defaultStyle(element, this.body);
    const layers = this.ruleCount > 0 ? this.rulesFor(element) : [];
    const inline = this.inlineStyleOf(element);
    if (inline) layers.push(inline);
    const [first] = layers;
    if (!first) return defaults;
    if (!defaults && layers.length === 1 && !first.important) return first.normal;
    const style = { ...defaults };
    for (const { normal } of layers) Object.assign(style, normal);
    for (const { important } of layers) Object.assign(style, important);
    return style;
  }

  private inlineStyleOf(element: Element): Declarations | undefined {
    const source = attributesOf(element).get("style");
    if (!source) return undefined;
    if (!this.inlineStyles.has(source)) this.inlineStyles.set(source, parseDeclarations(source));
    return this.inlineStyles.get(source);
  }

  /** From the weakest to the strongest. */
  private rulesFor(element: Element): Declarations[] {
    const { matcher } = this;
    if (this.tooComplex) return [{ normal: ALL_UNKNOWN, important: undefined }];
    const attributes = attributesOf(element);
    const [id, classes] = [attributes.get("id"), attributes.get("class")];
    const keys = ["*", element.name];
    if (id) keys.push(`#${id}`);
    if (classes) for (const name of classes.split(/\s+/)) keys.push(`.${name}`);
    matcher.spend(keys.length);
    const matched: Rule[] = [];
    for (const key of keys) {
      const rules = this.rulesByKey.get(key);
      if (!rules || matcher.exhausted) continue;
      for (const rule of rules) {
        const match = Math.min(rule.applies, matcher.match(rule.chain, element));
        if (match === 0) continue;
        matcher.spend(
          Object.keys(rule.declarations.normal).length +
            Object.keys(rule.declarations.important ?? {}).length,
        );
        matched.push(match === 1 ? rule : { ...rule, declarations: inDoubt(rule.declarations) });
      }
    }
    if (matched.length === 0) return [];
    return matched.sort((a, b) => a.rank - b.rank).map(({ declarations }) => declarations);
  }

  private addSheet(style: Element): void {
    const applies = appliesOnScreen(attributesOf(style));
    if (applies === 0) return;
    for (const { selectors, declarations } of parseStyleSheet(style.children.join(""))) {
      for (const chain of parseSelectors(selectors)) {
        if (this.ruleCount >= MAX_STYLE_RULES) return;
        const rule = {
          chain,
          declarations,
          applies,
          rank: specificityOf(chain) * MAX_STYLE_RULES + this.ruleCount++,
        };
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

/** A rule that may or may not apply can show text, but never hide it. */
function inDoubt({ normal, important }: Declarations): Declarations {
  const unknown = (style: Style): Style =>
    Object.fromEntries(Object.keys(style).map((key) => [key, UNKNOWN]));
  return { normal: unknown(normal), important: important && unknown(important) };
}
