import { attributesOf, type Element } from "../html/element";
import { UNDISPLAYED } from "../html/tags";
import { attributeColour } from "./colours";
import { type Style, UNKNOWN } from "./declarations";

const OWN_COLOURS: Style = { color: UNKNOWN, "background-color": UNKNOWN };
const CONTROL: Style = { ...OWN_COLOURS, "font-size": "small", display: "inline-block" };
const SMALLER: Style = { "font-size": "smaller" };
const OF_TAGS = new Map<string, Style>([
  ["button", CONTROL],
  ["input", CONTROL],
  ["select", CONTROL],
  ["textarea", CONTROL],
  ["svg", { ...OWN_COLOURS, display: "inline-block" }],
  ["text", { display: "inline-block" }],
  ["img", { display: "inline-block" }],
  ["marquee", { display: "inline-block" }],
  ["mark", { color: "black", "background-color": "yellow" }],
  ["small", SMALLER],
  ["sub", SMALLER],
  ["sup", SMALLER],
  ["big", { "font-size": "larger" }],
  ["h1", { "font-size": "2em" }],
  ["h2", { "font-size": "1.5em" }],
  ["h3", { "font-size": "1.17em" }],
]);
const TAKES_BACKGROUND = /^(?:body|table|tbody|thead|tfoot|tr|td|th|marquee)$/;

/** What an element looks like without CSS: from its tag, and from attributes such as `bgcolor`. */
export function defaultStyle(element: Element, body: Element): Style | undefined {
  const { name } = element;
  const attributes = attributesOf(element);
  const ofTag = OF_TAGS.get(name);
  if (
    element.traits & UNDISPLAYED ||
    attributes.has("hidden") ||
    (name === "dialog" && !attributes.has("open"))
  ) {
    return { ...ofTag, display: "none" };
  }
  if (attributes.size === 0) return ofTag;
  if (name === "a") {
    return attributes.has("href") ? { color: colourIn(body, "link") ?? "#0000ee" } : undefined;
  }
  if (name === "bdo")
    return { direction: attributes.get("dir")?.toLowerCase(), "unicode-bidi": "bidi-override" };
  if (name === "font") {
    const sized = /^\s*[+-]?\d/.test(attributes.get("size") ?? "");
    return { color: colourIn(element, "color"), "font-size": sized ? "medium" : undefined };
  }
  if (name === "img") {
    const size = (side: string): string | undefined =>
      /^\s*(\d+)(?:px)?\s*$/.exec(attributes.get(side) ?? "")?.[1];
    return { ...ofTag, width: size("width"), height: size("height") };
  }
  // Thunderbird gives quotations a colour of their own.
  if (name === "blockquote" && attributes.get("type") === "cite") return { color: UNKNOWN };
  if (!(attributes.has("bgcolor") || attributes.has("background") || name === "body")) return ofTag;
  if (!TAKES_BACKGROUND.test(name)) return ofTag;
  return {
    color: name === "body" ? colourIn(element, "text") : undefined,
    "background-color": colourIn(element, "bgcolor"),
    "background-image": attributes.get("background") ? UNKNOWN : undefined,
  };
}

function colourIn(element: Element, attribute: string): string | undefined {
  const value = attributesOf(element).get(attribute);
  return value ? attributeColour(value) : undefined;
}
