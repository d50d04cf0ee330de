import { MAX_HTML_TAGS } from "../limits";
import type { Element } from "./element";
import { RAW_TEXT, TRAITS } from "./tags";
import { TreeBuilder } from "./tree-builder";

export interface HtmlDocument {
  root: Element;
  body: Element;
  styles: Element[];
  /** The names of the start tags that the author wrote. */
  tags: Set<string>;
  commentInWord: boolean;
  tooComplex: boolean;
}

/** A comment, a tag with its name and attributes, or other markup. Unclosed ones run to the end. */
const MARKUP =
  /<!--(?:-?>|.*?(?:--!?>|$))|<(\/?)([a-z][^\s/>]*)((?:[^>=]+|=\s*"[^"]*"|=\s*'[^']*'|=){0,400})>?|<[!?/][^>]*>?/gis;
const TWO_LETTERS = /^\p{L}{2}$/u;

/** Loads and runs nothing. */
export function parseHtml(source: string): HtmlDocument {
  const tree = new TreeBuilder();
  const { root, body } = tree;
  const parsed: HtmlDocument = {
    root,
    body,
    styles: [],
    tags: new Set(),
    commentInWord: false,
    tooComplex: false,
  };
  let at = 0;
  for (let tags = 0; tags < MAX_HTML_TAGS; tags++) {
    MARKUP.lastIndex = at;
    const found = MARKUP.exec(source);
    const textEnd = found ? found.index : source.length;
    if (textEnd > at) tree.text(source.slice(at, textEnd));
    if (!found) return parsed;
    at = MARKUP.lastIndex;
    const name = found[2]?.toLowerCase();
    if (!name) parsed.commentInWord ||= TWO_LETTERS.test(source.charAt(textEnd - 1) + source.charAt(at));
    else if (found[1]) tree.end(name);
    else {
      const traits = TRAITS.get(name) ?? 0;
      const element = tree.start(name, traits, found[3] as string);
      parsed.tags.add(name);
      if (!element || !(traits & RAW_TEXT)) continue;
      const end = rawTextEnd(name, source, at);
      element.children.push(source.slice(at, end));
      at = end;
      if (name === "style" && element.parent?.name !== "template") parsed.styles.push(element);
    }
  }
  return { ...parsed, tooComplex: true };
}

function rawTextEnd(name: string, source: string, start: number): number {
  const end = new RegExp(`</${name}[\\s/>]`, "gi");
  end.lastIndex = start;
  return end.exec(source)?.index ?? source.length;
}
