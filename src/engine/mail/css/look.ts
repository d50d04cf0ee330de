import { attributesOf, type Element } from "../html/element";
import { BLOCK, TABLE_PART } from "../html/tags";
import { type Box, boxOf, isOneLine, OFF_PAGE, PAGE_BOX } from "./box";
import {
  amount,
  type Colour,
  contrast,
  paintOver,
  parseColour,
  TRANSPARENT,
  UNKNOWN_COLOUR,
} from "./colours";
import { type Style, UNKNOWN } from "./declarations";
import { DEFAULT_FONT_SIZE, fontSizeOf, pixels } from "./lengths";

/** What decides whether an element's text can be seen. */
export interface Look {
  /** Taken off the page, which no child can undo. */
  removed: boolean;
  /** A word does not run on across its edges. */
  setApart: boolean;
  /** Its children are laid out as blocks, as in `display: flex`. */
  arranges: boolean;
  invisible: boolean;
  opacity: number;
  fontSize: number;
  colour: Colour;
  /** Where the letters are filled with something else than `colour`. */
  fill: Colour | undefined;
  /** The letters have a shadow or an outline, or let a background through. */
  decorated: boolean;
  background: Colour;
  /** The same without that of inline elements, which is not painted behind a block within them. */
  blockBackground: Colour;
  indent: number;
  indentedAway: boolean;
  /** The direction that the element forces on its own letters, whatever their script. */
  override: string | undefined;
  box: Box;
  ofChildren: Map<Style, Look> | undefined;
}

const WHITE: Colour = [255, 255, 255, 1];

export const PAGE_LOOK: Readonly<Look> = {
  removed: false,
  setApart: true,
  arranges: false,
  invisible: false,
  opacity: 1,
  fontSize: DEFAULT_FONT_SIZE,
  colour: [0, 0, 0, 1],
  fill: undefined,
  decorated: false,
  background: WHITE,
  blockBackground: WHITE,
  indent: 0,
  indentedAway: false,
  override: undefined,
  box: PAGE_BOX,
  ofChildren: undefined,
};

/** The largest difference in red, green and blue at which two colours look alike. */
const ALIKE = 12;
const SMALLEST_LEGIBLE_PIXELS = 3;
/** Their content is only a fallback. */
const REPLACED = new Set(["audio", "video", "iframe", "meter", "progress"]);
const ARRANGING = /flex|grid|box/;

export function takesNoRoom({ removed, fontSize, box }: Look): boolean {
  return removed || fontSize < SMALLEST_LEGIBLE_PIXELS || box.hidden;
}

export function isTextHidden(look: Look): boolean {
  if (takesNoRoom(look) || look.invisible || look.indentedAway) return true;
  return (look.decorated ? 255 : contrast(look.fill ?? look.colour, look.background)) * look.opacity <= ALIKE;
}

/** Mail repeats itself, so a look is kept for the next element with that style in a parent with that look. */
export function lookOf(element: Element, style: Style, parent: Look): Look {
  if (element.parent?.name === "details" && isFoldedAway(element, element.parent))
    return { ...parent, removed: true };
  const known = parent.ofChildren?.get(style);
  if (known) return known;
  const look = newLook(element, style, parent);
  // Whether an indent hides text depends on the text.
  if (!(look.indent <= OFF_PAGE) && !look.override) {
    parent.ofChildren ??= new Map();
    parent.ofChildren.set(style, look);
  }
  return look;
}

function newLook(element: Element, style: Style, parent: Look): Look {
  const display = displayOf(element, style, parent);
  const inline = display === "inline" || display === "contents";
  const look = inheritedFrom(parent);
  look.setApart = !inline || element.name === "br";
  look.arranges = ARRANGING.test(display);
  look.removed = display === "none" || REPLACED.has(element.name);
  if (!inline && !display.startsWith("inline")) look.background = parent.blockBackground;
  // Most elements have no style at all.
  if (Object.keys(style).length > 0) {
    applyToText(look, style);
    if (style["unicode-bidi"]?.includes("override")) look.override = style.direction ?? directionOf(element);
    look.box = boxOf(element, style, display, look.fontSize, parent.box);
    if (display !== "contents") applyToBackground(look, style, look.box !== parent.box && isDisplaced(style));
    if (inline) look.setApart ||= hasRoomBeside(style, look.fontSize);
  }
  if (!inline) {
    look.removed ||= style["content-visibility"] === "hidden";
    look.blockBackground = look.background;
    look.indentedAway = look.indent <= OFF_PAGE && isOneLine(element);
    look.indentedAway ||= parent.indentedAway && display.startsWith("inline");
  }
  return look;
}

function directionOf(element: Element | undefined): string {
  for (let each = element; each; each = each.parent) {
    const direction = attributesOf(each).get("dir");
    if (direction) return direction.toLowerCase();
  }
  return "ltr";
}

/** Several times faster than a spread. */
function inheritedFrom(parent: Look): Look {
  const { invisible, opacity, fontSize, colour, fill, decorated, background, blockBackground } = parent;
  const { removed, setApart, arranges, indent, indentedAway, box } = parent;
  return {
    removed,
    setApart,
    arranges,
    invisible,
    opacity,
    fontSize,
    colour,
    fill,
    decorated,
    background,
    blockBackground,
    indent,
    indentedAway,
    box,
    override: undefined,
    ofChildren: undefined,
  };
}

function displayOf({ name, traits }: Element, style: Style, parent: Look): string {
  let { display } = style;
  if (display === "initial" || display === "unset") display = "inline";
  else if (display === undefined || display === UNKNOWN || display === "inherit" || display === "revert") {
    display =
      name === "table" ? name : traits & TABLE_PART ? "table-part" : traits & BLOCK ? "block" : "inline";
  }
  if (display === "none" || display === "contents" || display === "table") return display;
  if (display === "inline" && name === "table") return "inline-table";
  const { position, float } = style;
  const outOfFlow = position === "absolute" || position === "fixed" || float === "left" || float === "right";
  return (outOfFlow || parent.arranges) && !ARRANGING.test(display) ? "block" : display;
}

function isFoldedAway({ name }: Element, details: Element): boolean {
  return name !== "summary" && !attributesOf(details).has("open");
}

function applyToText(look: Look, style: Style): void {
  const { visibility, opacity, color, filter } = style;
  const { "font-size": size, "text-indent": indent, "-webkit-text-fill-color": fill } = style;
  const shadow = style["text-shadow"] ?? style["-webkit-text-stroke"];
  if (size) look.fontSize = fontSizeOf(size, look.fontSize);
  if (isOwn(color)) look.colour = color === "initial" ? PAGE_LOOK.colour : colourOf(color, look.colour);
  if (isOwn(fill)) look.fill = fill === "currentcolor" ? undefined : colourOf(fill, look.colour);
  if (isOwn(indent)) look.indent = pixels(indent, look.fontSize);
  if (isOwn(visibility)) look.invisible = visibility === "hidden" || visibility === "collapse";
  if (isOwn(shadow)) look.decorated = shadow !== "none";
  look.decorated ||= (style["background-clip"] ?? style["-webkit-background-clip"]) === "text";
  // An animation may fade the text in.
  if ((style.animation ?? style["animation-name"] ?? "none") !== "none") look.invisible = false;
  else if (opacity) look.opacity *= fractionOf(opacity);
  if (filter && filter !== "none") {
    const faded = /^opacity\((.*)\)$/.exec(filter)?.[1];
    if (faded) look.opacity *= fractionOf(faded);
    else look.decorated ||= !/^(?:alpha|progid)/.test(filter);
  }
}

function applyToBackground(look: Look, style: Style, displaced: boolean): void {
  const { "background-color": colour, "background-image": image } = style;
  if (displaced) look.background = UNKNOWN_COLOUR;
  if (look.invisible) return;
  if (isOwn(image) && image !== "none" && image !== "initial") look.background = UNKNOWN_COLOUR;
  else if (isOwn(colour)) {
    const own = colour === "initial" ? TRANSPARENT : colourOf(colour, look.colour);
    look.background = paintOver(own, look.background);
  }
}

/** Such an element may lie over anything, a picture for one. */
function isDisplaced({ position, "margin-top": top }: Style): boolean {
  return position === "absolute" || position === "fixed" || top?.startsWith("-") === true;
}

function hasRoomBeside(style: Style, fontSize: number): boolean {
  const wide = (value: string | undefined): boolean => pixels(value, fontSize) >= 3;
  return (
    wide(style["padding-left"]) ||
    wide(style["padding-right"]) ||
    wide(style["margin-left"]) ||
    wide(style["margin-right"])
  );
}

function isOwn(value: string | undefined): value is string {
  return value !== undefined && value !== "inherit" && value !== "unset";
}

function colourOf(value: string, current: Colour): Colour {
  return value === "currentcolor" ? current : (parseColour(value) ?? UNKNOWN_COLOUR);
}

function fractionOf(value: string): number {
  const fraction = amount(value, 1);
  return Number.isNaN(fraction) ? 1 : fraction;
}
