/** What decides whether an element's text can be seen. Children inherit all of it. */
export interface Look {
  /** Taken off the page, which no child can undo. */
  removed: boolean;
  invisible: boolean;
  tiny: boolean;
  /** As 0xRRGGBB, or NaN where it is not known. */
  colour: number;
  background: number;
}

export const PAGE_LOOK: Look = {
  removed: false,
  invisible: false,
  tiny: false,
  colour: 0,
  background: 0xffffff,
};

const NAMED_COLOURS = new Map([
  ["white", 0xffffff],
  ["snow", 0xfffafa],
  ["ivory", 0xfffff0],
  ["black", 0],
  ["red", 0xff0000],
  ["blue", 0x0000ff],
  ["yellow", 0xffff00],
]);
/** The largest difference in red, green and blue at which two colours look alike. */
const ALIKE = 12;
const OFF_SCREEN = -500;

export function isHidden({ removed, invisible, tiny, colour, background }: Look): boolean {
  if (removed || invisible || tiny) return true;
  if (Number.isNaN(colour + background)) return false;
  return [16, 8, 0].every(
    (shift) => Math.abs(((colour >> shift) & 255) - ((background >> shift) & 255)) <= ALIKE,
  );
}

const DECLARATION =
  /(?:^|;)\s*(display|visibility|opacity|font(?:-size)?|color|background(?:-color|-image)?|(?:max-)?(?:height|width)|overflow(?:-[xy])?|text-indent|left|top)\s*:([^;!]*)/g;

/** The look of a child with these lower-case CSS declarations, of which later ones win. */
export function applyStyle(parent: Look, style: string): Look {
  const look = { ...parent };
  let displayed = true;
  let flat = false;
  let clipped = false;
  DECLARATION.lastIndex = 0;
  for (let found = DECLARATION.exec(style); found; found = DECLARATION.exec(style)) {
    const property = found[1] as string;
    const value = (found[2] as string).trim();
    if (value === "inherit") continue;
    if (property === "display") displayed = value !== "none";
    else if (property === "visibility") look.invisible = value !== "visible";
    else if (property.startsWith("font")) look.tiny = isTiny(value, parent.tiny);
    else if (property === "color") look.colour = value === "transparent" ? look.background : colourOf(value);
    else if (property.startsWith("background")) {
      if (value !== "none" && value !== "transparent") look.background = colourOf(value);
    } else if (property.startsWith("overflow")) clipped = value === "hidden";
    else if (/height|width/.test(property)) flat ||= Number.parseFloat(value) <= 1;
    else look.removed ||= Number.parseFloat(value) <= (property === "opacity" ? 0.05 : OFF_SCREEN);
  }
  look.removed ||= !displayed || (flat && clipped);
  return look;
}

function isTiny(font: string, parentIsTiny: boolean): boolean {
  const [, size, unit] = /(?:^|\s)(0(?![\d.a-z%])|[\d.]{1,8}(?=(px|pt|r?em|%)))/.exec(font) ?? [];
  if (size === undefined) return false;
  if (unit === "em" || unit === "%") return parentIsTiny || Number(size) <= (unit === "%" ? 15 : 0.15);
  return Number(size) <= (unit === "rem" ? 0.15 : 2);
}

function colourOf(value: string): number {
  const hex = /^#?([\da-f]{6}|[\da-f]{3})$/.exec(value)?.[1];
  if (hex) return Number.parseInt(hex.length === 3 ? hex.replace(/./g, "$&$&") : hex, 16);
  const rgb = /^rgba?\( ?(\d+)[, ]+(\d+)[, ]+(\d+)(?:[, /]+1)? ?\)$/.exec(value);
  if (rgb) return (Number(rgb[1]) << 16) | (Number(rgb[2]) << 8) | Number(rgb[3]);
  return NAMED_COLOURS.get(value) ?? Number.NaN;
}

/** Declarations by selector, for rules that name one tag, `.class` or `#id` and hold on every screen. */
export type StyleSheet = Map<string, string>;

/** Of the declarations that bear on visibility, for one selector. */
const MAX_RULE_LENGTH = 200;

export function addRules(sheet: StyleSheet, css: string): void {
  let depth = 0;
  let selectors = "";
  const pieces = css
    .toLowerCase()
    .replace(/\/\*.*?(?:\*\/|$)|<!--|-->/gs, "")
    .split(/([{}])/);
  for (let i = 0; i + 1 < pieces.length; i += 2) {
    const text = pieces[i] as string;
    if (pieces[i + 1] === "{") {
      selectors = depth++ === 0 ? text.slice(text.lastIndexOf(";") + 1) : "";
      continue;
    }
    depth = Math.max(0, depth - 1);
    const declarations = text.match(DECLARATION)?.join("").slice(-MAX_RULE_LENGTH);
    for (const selector of declarations ? selectors.split(",") : []) {
      const key = /^(?:[a-z\d]*([.#][\w-]+)|([a-z\d]+))$/.exec(selector.trim());
      const name = key?.[1] ?? key?.[2];
      if (name) sheet.set(name, `;${`${sheet.get(name) ?? ""};${declarations}`.slice(-MAX_RULE_LENGTH)}`);
    }
    selectors = "";
  }
}
