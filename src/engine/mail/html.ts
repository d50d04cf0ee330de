import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { addRules, applyStyle, isHidden, type Look, PAGE_LOOK, type StyleSheet } from "./html-style";
import { MAX_HTML_NESTING, MAX_HTML_TAGS } from "./limits";

export interface Link {
  target: string;
  text: string;
}

/** An HTML part as its reader sees it. */
export interface Page {
  text: string;
  links: Link[];
  imageSources: string[];
  tags: Set<string>;
  hiddenText: boolean;
  commentInWord: boolean;
  tooComplex: boolean;
}

/** A comment, a tag with its name and attributes, or other markup. Unclosed ones run to the end. */
const MARKUP =
  /<!--(?:-?>|.*?(?:--!?>|$))|<(\/?)([a-z][^\s/>]*)((?:[^>=]+|=\s*"[^"]*"|=\s*'[^']*'|=){0,400})>?|<[!?/][^>]*>?/gis;
const STYLE_OR_COMMENT = /<!--.*?(?:-->|$)|<style\b[^<>]*>(.*?)(?:<\/style|$)/gis;
const ATTRIBUTE = /([^\s=/"']+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const TELLING_ATTRIBUTE = /style|color|hidden|class|id\s*=|href|src|background|text|action/i;

const names = (list: string) => new Set(list.split(" "));
const UNSHOWN_CONTENT = names("script style title iframe noembed noframes");
const EMPTY = names("area base br col embed hr img input link meta param source track wbr");
/** These part the text on either side. Any other tag, known or not, may stand within a word. */
const BLOCKS = names(
  "address article aside blockquote body br button caption center dd div dl dt fieldset figure footer form " +
    "h1 h2 h3 h4 h5 h6 header hr img input li main nav ol option p pre section select table td textarea th tr ul",
);
/** Elements that need no end tag, each with those that shield an outer one from the next of its name. */
const SHIELDS = new Map([
  ["a", ["table"]],
  ["p", ["table", "button"]],
  ["li", ["ul", "ol"]],
  ["dd", ["dl"]],
  ["dt", ["dl"]],
  ["option", ["select"]],
  ["td", ["table"]],
  ["th", ["table"]],
  ["tr", ["table"]],
]);

/** Reads a page without building a tree, and loads and runs nothing. */
export function readHtml(source: string): Page {
  return new PageReader().read(source);
}

class PageReader {
  private readonly page: Page = {
    text: "",
    links: [],
    imageSources: [],
    tags: new Set(),
    hiddenText: false,
    commentInWord: false,
    tooComplex: false,
  };
  private readonly sheet: StyleSheet = new Map();
  private readonly openNames: string[] = [];
  private readonly openLooks: Look[] = [];
  private link: Link | undefined;

  read(source: string): Page {
    for (const [, css] of source.matchAll(STYLE_OR_COMMENT)) if (css) addRules(this.sheet, css);
    let at = 0;
    for (let tags = 0; tags < MAX_HTML_TAGS; tags++) {
      MARKUP.lastIndex = at;
      const found = MARKUP.exec(source);
      const textEnd = found ? found.index : source.length;
      if (textEnd > at) this.addText(source.slice(at, textEnd));
      if (!found) return this.page;
      at = MARKUP.lastIndex;
      const name = found[2]?.toLowerCase();
      if (!name)
        this.page.commentInWord ||= /^\p{L}{2}$/u.test(source.charAt(textEnd - 1) + source.charAt(at));
      else if (found[1]) this.close(name);
      else if (UNSHOWN_CONTENT.has(name)) at = this.skipContent(name, source, at);
      else this.open(name, found[3] as string);
    }
    return { ...this.page, tooComplex: true };
  }

  private get look(): Look {
    return this.openLooks[this.openLooks.length - 1] ?? PAGE_LOOK;
  }

  private addText(source: string): void {
    if (source.trim() === "") {
      this.page.text += " ";
      return;
    }
    const text = source.includes("&") ? decodeHTML(source) : source;
    if (isHidden(this.look)) {
      this.page.hiddenText ||= /[\p{L}\p{N}]/u.test(text);
      return;
    }
    this.page.text += text;
    if (this.link) this.link.text += text;
  }

  private skipContent(name: string, source: string, start: number): number {
    this.page.tags.add(name);
    const end = new RegExp(`</${name}`, "gi");
    end.lastIndex = start;
    return end.exec(source)?.index ?? source.length;
  }

  private open(name: string, attributeSource: string): void {
    const { page, openNames } = this;
    const block = BLOCKS.has(name);
    this.closeImplied(name);
    if (block && !EMPTY.has(name)) this.closeImplied("p");
    page.tags.add(name);
    const attributes = TELLING_ATTRIBUTE.test(attributeSource)
      ? attributesOf(attributeSource)
      : NO_ATTRIBUTES;
    const style = this.styleOf(name, attributes);
    const look = style ? applyStyle(this.look, style) : this.look;
    if (block && !look.removed) page.text += " ";

    const target = attributes.get(name === "form" ? "action" : "href");
    if (target && name !== "link") {
      const link = { target: decodeHTMLAttribute(target), text: "" };
      page.links.push(link);
      if (name === "a") this.link = link;
    }
    const image = attributes.get(name === "img" ? "src" : "background");
    if (image) page.imageSources.push(decodeHTMLAttribute(image));

    if (EMPTY.has(name)) return;
    const depth = Math.min(openNames.length, MAX_HTML_NESTING - 1);
    openNames[depth] = name;
    this.openLooks[depth] = look;
  }

  private closeImplied(name: string): void {
    const shields = SHIELDS.get(name);
    const depth = shields ? this.openNames.lastIndexOf(name) : -1;
    if (depth >= 0 && !shields?.some((shield) => this.openNames.includes(shield, depth))) this.close(name);
  }

  private close(name: string): void {
    if (BLOCKS.has(name) && !this.look.removed) this.page.text += " ";
    if (name === "a") this.link = undefined;
    const depth = this.openNames.lastIndexOf(name);
    if (depth < 0) return;
    this.openNames.length = depth;
    this.openLooks.length = depth;
  }

  /** All that styles an element, as CSS declarations from the weakest to the strongest. */
  private styleOf(name: string, attributes: ReadonlyMap<string, string>): string {
    const { sheet } = this;
    let style = name === "a" ? "color:blue" : name === "template" ? "display:none" : "";
    if (attributes.size === 0) return style + (sheet.get(name) ?? "");
    if (attributes.has("hidden")) style += ";display:none";
    const colour = attributes.get(name === "body" ? "text" : "color");
    if (colour && (name === "font" || name === "body")) style += `;color:${colour}`;
    const background = attributes.has("background") ? "url()" : attributes.get("bgcolor");
    if (background) style += `;background:${background}`;
    if (sheet.size > 0) {
      style += sheet.get(name) ?? "";
      const classes = attributes.get("class")?.toLowerCase().split(/\s+/, 10) ?? [];
      for (const each of classes) style += sheet.get(`.${each}`) ?? "";
      style += sheet.get(`#${attributes.get("id")?.toLowerCase()}`) ?? "";
    }
    const inline = attributes.get("style");
    if (inline) style += `;${inline.includes("&") ? decodeHTMLAttribute(inline) : inline}`;
    return style.toLowerCase();
  }
}

const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();

function attributesOf(source: string): Map<string, string> {
  const attributes = new Map<string, string>();
  ATTRIBUTE.lastIndex = 0;
  for (let found = ATTRIBUTE.exec(source); found; found = ATTRIBUTE.exec(source)) {
    const name = (found[1] as string).toLowerCase();
    if (!attributes.has(name)) attributes.set(name, found[2] ?? found[3] ?? found[4] ?? "");
  }
  return attributes;
}
