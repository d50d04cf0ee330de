import { decodeHTML } from "entities/decode";
import {
  END_OF_OVERRIDE,
  LEFT_TO_RIGHT_OVERRIDE,
  OVERRIDE,
  RIGHT_TO_LEFT_OVERRIDE,
} from "../../text/overrides";
import { Cascade } from "../css/cascade";
import { isTextHidden, type Look, lookOf, PAGE_LOOK, takesNoRoom } from "../css/look";
import { MAX_HTML_NESTING } from "../limits";
import { parseUrl } from "../links/parse-url";
import { attributesOf, type Element } from "./element";
import { parseHtml } from "./parse";

export interface Link {
  target: string;
  text: string;
}

/** An HTML part as its reader sees it. */
export interface Page {
  text: string;
  links: Link[];
  imageSources: string[];
  /** What relative addresses start from. */
  base: string | undefined;
  tags: Set<string>;
  hiddenText: boolean;
  commentInWord: boolean;
  tooComplex: boolean;
}

const HOLDS_ADDRESS = /(?:href|src|background|action)\s*=/i;
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
const NOT_BLANK = /\S/;
const UNWRITTEN_INPUT = /^(?:hidden|password|checkbox|radio|file|range|color)$/i;

export function readHtml(source: string): Page {
  const parsed = parseHtml(source);
  const cascade = new Cascade(parsed, source);
  const { tags, commentInWord, tooComplex } = parsed;
  const page: Page = {
    text: "",
    links: [],
    imageSources: [],
    base: undefined,
    tags,
    hiddenText: false,
    commentInWord,
    tooComplex,
  };
  new PageReader(page, cascade).read(parsed.root, 0);
  page.tooComplex ||= cascade.tooComplex;
  if (page.base) resolveAddresses(page, page.base);
  return page;
}

function resolveAddresses(page: Page, base: string): void {
  const resolved = (address: string): string =>
    /^\s*(?:[a-z][a-z\d+.-]*:|$)/i.test(address) ? address : (parseUrl(address, base)?.href ?? address);
  for (const link of page.links) link.target = resolved(link.target);
  page.imageSources = page.imageSources.map(resolved);
}

/** Most elements hold no text, so an element's look is worked out only when something depends on it. */
class PageReader {
  /** The element being read and its ancestors, and the looks of as many of them as were needed. */
  private readonly path: Element[] = [];
  private readonly looks: Look[] = [{ ...PAGE_LOOK }];
  private knownLooks = 0;
  private depth = 0;
  private link: Link | undefined;
  private inWord = false;
  /** The depths of the open elements that override the direction of their text. */
  private readonly overriding: number[] = [];
  /** An override ends with its paragraph, so from the first one on, the ends of paragraphs are written. */
  private marksParagraphs = false;
  private mayOverride = false;

  constructor(
    private readonly page: Page,
    private readonly cascade: Cascade,
  ) {}

  read(element: Element, depth: number): void {
    const { name, children } = element;
    const outerLink = this.link;
    if (name === "style" || name === "script" || name === "title") return;
    // Repairs of misnested tags can make a tree deeper than its markup.
    if (depth > 2 * MAX_HTML_NESTING) {
      this.page.tooComplex = true;
      return;
    }
    this.path[depth] = element;
    this.depth = depth;
    if (this.inWord) this.endWordAtEdge();
    if (element.attributeSource && HOLDS_ADDRESS.test(element.attributeSource)) this.addAddresses(element);
    if (name === "img" || name === "input") this.addLabel(element);
    for (let i = 0, { length } = children; i < length; i++) {
      const child = children[i] as Element | string;
      if (typeof child !== "string") this.read(child, depth + 1);
      else if (NOT_BLANK.test(child)) this.addText(child, element);
      else if (this.inWord && !takesNoRoom(this.look())) this.endWord();
    }
    if (this.marksParagraphs) this.endOverride();
    if (this.inWord) this.endWordAtEdge();
    this.depth = depth - 1;
    if (this.knownLooks > depth) this.knownLooks = depth;
    this.link = outerLink;
  }

  private look(): Look {
    const { looks, path, depth } = this;
    for (let i = this.knownLooks; i <= depth; i++) {
      const element = path[i] as Element;
      const parent = looks[i] as Look;
      looks[i + 1] = parent.removed ? parent : lookOf(element, this.cascade.styleOf(element, i), parent);
      this.mayOverride ||= looks[i + 1]?.override !== undefined;
    }
    this.knownLooks = depth + 1;
    return looks[depth + 1] as Look;
  }

  private endWordAtEdge(): void {
    const { removed, setApart } = this.look();
    if (setApart && !removed) this.endWord();
  }

  private startOverrides(): void {
    for (let depth = (this.overriding.at(-1) ?? -1) + 1; depth <= this.depth; depth++) {
      const { override } = this.looks[depth + 1] as Look;
      if (!override) continue;
      this.page.text += override === "rtl" ? RIGHT_TO_LEFT_OVERRIDE : LEFT_TO_RIGHT_OVERRIDE;
      this.overriding.push(depth);
      this.marksParagraphs = true;
    }
  }

  private endOverride(): void {
    if (this.overriding.at(-1) === this.depth) {
      this.overriding.pop();
      this.page.text += END_OF_OVERRIDE;
    }
    if (!this.look().setApart) return;
    this.page.text += "\n";
    this.overriding.length = 0;
  }

  private endWord(): void {
    this.page.text += " ";
    this.inWord = false;
  }

  private addText(source: string, element: Element): void {
    const text = source.includes("&") && element.name !== "xmp" ? decodeHTML(source) : source;
    const look = this.look();
    if (isTextHidden(look) || (element.name === "details" && !attributesOf(element).has("open"))) {
      this.page.hiddenText ||= LETTER_OR_DIGIT.test(text);
      // A letter in the colour of the page looks like a space.
      if (this.inWord && !takesNoRoom(look)) this.endWord();
      return;
    }
    if (this.mayOverride) this.startOverrides();
    this.marksParagraphs ||= OVERRIDE.test(text);
    this.page.text += this.marksParagraphs ? text.replaceAll("\n", " ") : text;
    this.inWord = text.charCodeAt(text.length - 1) > 32;
    if (this.link) this.link.text += text;
  }

  /** The text of an image or a button. It stands for what is seen, whatever the font around it. */
  private addLabel(element: Element): void {
    const attributes = attributesOf(element);
    const label = attributes.get("alt") ?? (element.name === "input" && attributes.get("value"));
    if (!label || UNWRITTEN_INPUT.test(attributes.get("type") ?? "")) return;
    const { removed, box, invisible, opacity } = this.look();
    if (removed || box.hidden || invisible || opacity < 0.05) return;
    this.page.text += ` ${label}`;
    this.endWord();
  }

  private addAddresses(element: Element): void {
    const { name } = element;
    const attributes = attributesOf(element);
    const target = attributes.get(name === "form" ? "action" : "href") ?? attributes.get("xlink:href");
    if (name === "base") this.page.base ??= target;
    else if (target && name !== "link") {
      const link = { target, text: "" };
      this.page.links.push(link);
      if (name === "a") this.link = link;
    }
    const image = attributes.get(name === "img" ? "src" : "background");
    if (image) this.page.imageSources.push(image);
  }
}
