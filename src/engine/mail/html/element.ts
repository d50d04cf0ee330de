import { decodeHTMLAttribute } from "entities/decode";

export interface Element {
  name: string;
  /** The bits of tags.ts. */
  traits: number;
  /** All that follows the name in the start tag. */
  attributeSource: string;
  /** Filled in on first use, since most elements hold no text and are never asked. */
  attributes: ReadonlyMap<string, string> | undefined;
  parent: Element | undefined;
  /** Text has its character references undecoded. */
  children: (Element | string)[];
}

const ATTRIBUTE =
  /([^\t\n\f\r /][^\t\n\f\r /=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ]*)))?/g;
const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();

export function newElement(name: string, traits: number, attributeSource = ""): Element {
  const attributes = attributeSource ? undefined : NO_ATTRIBUTES;
  return { name, traits, attributeSource, attributes, parent: undefined, children: [] };
}

export function copyOf(element: Element): Element {
  return { ...element, attributes: attributesOf(element), parent: undefined, children: [] };
}

export function append(parent: Element, child: Element | string): void {
  parent.children.push(child);
  if (typeof child !== "string") child.parent = parent;
}

export function attributesOf(element: Element): ReadonlyMap<string, string> {
  if (element.attributes) return element.attributes;
  const source = element.attributeSource;
  const attributes = new Map<string, string>();
  ATTRIBUTE.lastIndex = 0;
  for (let found = ATTRIBUTE.exec(source); found; found = ATTRIBUTE.exec(source)) {
    const name = (found[1] as string).toLowerCase();
    const value = found[2] ?? found[3] ?? found[4] ?? "";
    if (!attributes.has(name)) attributes.set(name, value.includes("&") ? decodeHTMLAttribute(value) : value);
  }
  element.attributes = attributes;
  return attributes;
}
