import { attributesOf, type Element } from "../html/element";
import type { HtmlDocument } from "../html/parse";
import { MAX_STYLE_RULES } from "../limits";
import { type Declarations, parseDeclarations, type Style, UNKNOWN } from "./declarations";
import { defaultStyle } from "./default-style";
import { Matcher } from "./matcher";
import { type Rule, RuleIndex } from "./rule-index";
import { Variables } from "./variables";

/** What follows from a start tag alone. Mail repeats the same few, so each is worked out once. */
interface Tag {
  candidates: readonly Rule[];
  /** Its id and classes. */
  names: string;
  own: OwnStyle;
}

/** Shared by all tags that differ only in what has no style, such as the address of a link. */
interface OwnStyle {
  defaults: Style | undefined;
  inline: Declarations | undefined;
  /** The outcome for each set of matching rules. */
  withRules: Map<string, Style>;
}

/** For a page past the limits, whose rules are not all known. */
const ALL_UNKNOWN: Declarations = {
  normal: { display: UNKNOWN, visibility: UNKNOWN, "font-size": UNKNOWN, color: UNKNOWN },
  important: undefined,
};

/** Finds which declarations win for each element of a page. */
export class Cascade {
  private readonly tags = new Map<string, Tag>();
  private readonly ownStyles = new Map<string, OwnStyle>();
  /** For each depth, the ids and classes above it. One search of them rules out most rules. */
  private readonly namesAbove = [""];
  private readonly matcher = new Matcher();
  private readonly rules: RuleIndex;
  private readonly variables: Variables | undefined;
  private readonly body: Element;

  constructor({ styles, body }: HtmlDocument, source: string) {
    this.rules = new RuleIndex(styles);
    this.variables = /var\(/i.test(source) ? new Variables() : undefined;
    this.body = body;
  }

  get tooComplex(): boolean {
    return this.matcher.exhausted || this.rules.size >= MAX_STYLE_RULES;
  }

  /** Ask in the order of the page, ancestors first. Elements that are styled alike get the very same object. */
  styleOf(element: Element, depth: number): Style {
    const source = `${element.name} ${element.attributeSource}`;
    const { candidates, names, own } = this.tags.get(source) ?? this.newTag(source, element);
    const above = this.namesAbove[depth] as string;
    this.namesAbove[depth + 1] = above + names;
    const layers: Declarations[] = [];
    const key = candidates.length > 0 ? this.addMatches(layers, candidates, element, above) : "";
    const style = own.withRules.get(key) ?? this.newStyle(own, key, layers);
    return this.variables ? this.variables.resolve(element, style) : style;
  }

  private newTag(source: string, element: Element): Tag {
    const attributes = attributesOf(element);
    const defaults = defaultStyle(element, this.body);
    const inline = attributes.get("style") ?? "";
    const key = defaults || inline ? `${element.name} ${JSON.stringify(defaults)} ${inline}` : element.name;
    const own = this.ownStyles.get(key) ?? {
      defaults,
      inline: inline ? parseDeclarations(inline) : undefined,
      withRules: new Map(),
    };
    this.ownStyles.set(key, own);
    const id = attributes.get("id") ?? "";
    const classes = attributes.get("class") ?? "";
    const candidates = this.tooComplex ? [] : this.rules.candidatesFor(element.name, id, classes);
    const tag = { candidates, names: id + classes, own };
    this.tags.set(source, tag);
    return tag;
  }

  private newStyle(own: OwnStyle, key: string, layers: Declarations[]): Style {
    if (this.tooComplex) layers.push(ALL_UNKNOWN);
    this.matcher.spend(layers.length * 10);
    if (own.inline) layers.push(own.inline);
    const style = { ...own.defaults };
    for (let i = 0; i < layers.length; i++) Object.assign(style, layers[i]?.normal);
    for (let i = 0; i < layers.length; i++) Object.assign(style, layers[i]?.important);
    own.withRules.set(key, style);
    return style;
  }

  /** Returns a text that names the rules which matched. */
  private addMatches(
    layers: Declarations[],
    rules: readonly Rule[],
    element: Element,
    above: string,
  ): string {
    const { matcher } = this;
    matcher.spend(rules.length * (1 + (above.length >> 10)));
    if (matcher.exhausted) return UNKNOWN;
    let key = "";
    for (let i = 0, { length } = rules; i < length; i++) {
      const rule = rules[i] as Rule;
      if (!above.includes(rule.ancestorKey)) continue;
      const match = Math.min(rule.applies, matcher.match(rule.chain, element));
      if (match === 0) continue;
      if (match < 1) matcher.spend(10);
      layers.push(match === 1 ? rule.declarations : inDoubt(rule.declarations));
      key += `${rule.rank}:${match} `;
    }
    return key;
  }
}

/** A rule that may or may not apply can show text, but never hide it. */
function inDoubt({ normal, important }: Declarations): Declarations {
  const unknown = (style: Style): Style =>
    Object.fromEntries(Object.keys(style).map((key) => [key, UNKNOWN]));
  return { normal: unknown(normal), important: important && unknown(important) };
}
