import { parseColour } from "./colours";

/** Lower-case values of the properties that bear on what is seen, with shorthands spelt out. */
export type Style = Record<string, string | undefined>;

export interface Declarations {
  normal: Style;
  important: Style | undefined;
}

/** A value that cannot be told. It never hides anything. */
export const UNKNOWN = "?";

type Setter = (style: Style, property: string, value: string) => void;

const KEYWORD = /^(?:inherit|initial|unset|revert(?:-layer)?)$/;
const NUMBER = String.raw`(?:\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})`;
const SIZE = String.raw`(?:\+?${NUMBER}(?:e[+-]?\d)?(?:[a-z]{1,5}|%)|[+-]?0{1,9}(?:\.0{1,9})?|[a-z]{1,9}\(.*)`;
const FONT_SIZE = `(?:${SIZE}|(?:x{1,3}-)?(?:small|large)|medium|smaller|larger)`;
const FONT = new RegExp(String.raw`^(?:(?:[a-z-]+|[1-9]00)\s+){0,4}?(${FONT_SIZE})(?:\s*/\s*\S+)?\s+[^\s/]`);
const LENGTH = new RegExp(`^(?:-?${SIZE}|[a-z-]+)$`, "s");
const DISPLAY =
  /^(?:none|contents|(?:(?:block|inline|flow|flow-root|flex|grid|list-item|table|ruby)[- ]?){1,3}|table-[a-z-]+|-(?:moz|webkit)-(?:inline-)?(?:box|flex))$/;
const COMPONENT = /[a-z-]{1,40}\((?:[^()]|\([^()]*\))*\)?|[^\s,/]+/g;
const BACKGROUND_LAYOUT =
  /^(?:[+-]?[\d.]+[a-z%]*|none|top|bottom|left|right|center|cover|contain|auto|scroll|fixed|local|round|space|(?:no-)?repeat(?:-[xy])?|[a-z]+-box)$/;
const SIDES = ["top", "right", "bottom", "left"];

const set: Setter = (style, property, value) => {
  style[property] = value;
};
/** A value that browsers reject leaves the one before it in force. */
const setIf =
  (isValid: (value: string) => unknown): Setter =>
  (style, property, value) => {
    if (isValid(value) || KEYWORD.test(value) || value.includes("var(")) style[property] = value;
  };
const setMatching = (pattern: RegExp): Setter => setIf((value) => pattern.test(value));
const isColour = (value: string): unknown => value === "currentcolor" || parseColour(value);

const setFont: Setter = (style, _, value) => {
  const whole = KEYWORD.test(value)
    ? value
    : /^(?:caption|icon|menu|[a-z]+-(?:box|bar))$|var\(/.test(value) && UNKNOWN;
  const size = whole || FONT.exec(value)?.[1];
  if (size) style["font-size"] = size;
};

const setBackground: Setter = (style, _, value) => {
  const parts = value.match(COMPONENT)?.filter((part) => !BACKGROUND_LAYOUT.test(part)) ?? [];
  const colours = parts.filter((part) => !/^(?:url|[a-z-]*(?:gradient|image-set))\(/.test(part));
  const [colour = "transparent"] = colours;
  if (colours.length > 1 || !(isColour(colour) || KEYWORD.test(colour))) return;
  style["background-color"] = colour;
  style["background-image"] = colours.length < parts.length ? UNKNOWN : "none";
};

const setSides: Setter = (style, property, value) => {
  const values = value.includes("(") ? [UNKNOWN] : value.split(/\s+/, 4);
  if (!values.every((each) => each === UNKNOWN || LENGTH.test(each))) return;
  for (let i = 0; i < 4; i++) {
    const side = SIDES[i] as string;
    style[property === "inset" ? side : `${property}-${side}`] = values[i] ?? values[i - 2] ?? values[0];
  }
};

const setOverflow: Setter = (style, _, value) => {
  style.overflow = value;
};

const SETTERS = new Map<string, Setter>();
for (const [properties, setter] of [
  ["display", setMatching(DISPLAY)],
  ["visibility", setMatching(/^(?:visible|hidden|collapse)$/)],
  ["opacity", setMatching(/^[+-]?[\d.]+%?$|\(/)],
  ["position", setMatching(/^(?:static|relative|absolute|fixed|sticky)$/)],
  ["font-size", setMatching(new RegExp(`^${FONT_SIZE}$`, "s"))],
  ["color background-color -webkit-text-fill-color", setIf(isColour)],
  ["height width max-height max-width min-height min-width text-indent", setMatching(LENGTH)],
  ["top right bottom left margin-top margin-right margin-left", setMatching(LENGTH)],
  ["padding-top padding-right padding-bottom padding-left", setMatching(LENGTH)],
  ["background-image background-clip -webkit-background-clip text-shadow -webkit-text-stroke", set],
  ["float clip clip-path transform filter animation animation-name content-visibility", set],
  ["direction unicode-bidi", set],
  ["overflow overflow-x overflow-y", setOverflow],
  ["margin padding inset", setSides],
  ["font", setFont],
  ["background", setBackground],
] as const) {
  for (const property of properties.split(" ")) SETTERS.set(property, setter);
}

/** Only these are matched, so that all others cost no time. */
const DECLARATION = new RegExp(
  String.raw`(?:^|;)\s*(${[...SETTERS.keys()].join("|")}|--[\w-]+)\s*:([^;]*)`,
  "g",
);
/** A semicolon within these ends nothing. */
const FREE_TEXT = /(url\()[^)]*|"[^"]*"?|'[^']*'?/g;
const IMPORTANT = /!\s*important$/;
const MAX_VALUE_LENGTH = 300;
const MAX_VARIABLES = 100;
export const COMMENT = /\/\*.*?(?:\*\/|$)/gs;

/** Undefined if nothing in them bears on what is seen. */
export function parseDeclarations(source: string): Declarations | undefined {
  let text = source.includes("/*") ? source.replace(COMMENT, " ") : source;
  if (text.includes("\\")) text = withoutEscapes(text);
  text = text.toLowerCase().replace(FREE_TEXT, "$1_");
  let declarations: Declarations | undefined;
  let variables = 0;
  DECLARATION.lastIndex = 0;
  for (let found = DECLARATION.exec(text); found; found = DECLARATION.exec(text)) {
    const property = found[1] as string;
    let value = (found[2] as string).trim();
    if (property.startsWith("--") && ++variables > MAX_VARIABLES) continue;
    declarations ??= { normal: {}, important: undefined };
    let style = declarations.normal;
    if (value.includes("!") && IMPORTANT.test(value)) {
      value = value.slice(0, value.lastIndexOf("!")).trimEnd();
      declarations.important ??= {};
      style = declarations.important;
    }
    if (value) (SETTERS.get(property) ?? set)(style, property, value.slice(0, MAX_VALUE_LENGTH));
  }
  return declarations;
}

/** An escape stands for a letter of a name, and never for punctuation. */
function withoutEscapes(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|(.))/gis, (_, hex?: string, other = "") => {
    const character = hex ? String.fromCharCode(Math.min(0xffff, Number.parseInt(hex, 16))) : other;
    return /[a-z-]/i.test(character) ? character : "_";
  });
}
