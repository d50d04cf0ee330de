import type { Element } from "../html/element";
import { BLOCK } from "../html/tags";
import type { Style } from "./declarations";
import { pixels } from "./lengths";

/** Where an element's content lies, as far as that can be told without laying out the page. */
export interface Box {
  /** How far it was moved from its place, in pixels. */
  x: number;
  y: number;
  /** Within a box that has no size and cuts off what does not fit. */
  cutOff: boolean;
  /** Clipped or scaled to nothing, which no child can escape. */
  erased: boolean;
  hidden: boolean;
  /** The box from which absolutely positioned content is placed. */
  anchor: Box | undefined;
}

export const PAGE_BOX: Box = { x: 0, y: 0, cutOff: false, erased: false, hidden: false, anchor: undefined };

/** Further than a line is long, or than text usually stands from the top. */
export const OFF_PAGE = -500;
const NO_SIZE = /^(?:scale[xy]?\(0[,)]|scale\([^,]*, ?0\)|matrix\(0, ?0,)/;
const NO_AREA = /^(?:inset\((?:[5-9]\d|100)%\)|circle\(0(?:px|%)?[ )])/;

/** `display` is as it takes effect: a float, say, is a block. */
export function boxOf(element: Element, style: Style, display: string, fontSize: number, parent: Box): Box {
  const { position, transform, overflow } = style;
  const absolute = position === "absolute" || position === "fixed";
  const positioned = absolute || position === "relative";
  const inline = display === "inline" || display === "contents";
  const tablePart = display.startsWith("table-");
  const image = element.name === "img";
  const marginLeft = tablePart ? 0 : Math.min(0, pixels(style["margin-left"], fontSize) || 0);
  const marginTop = tablePart || inline ? 0 : Math.min(0, pixels(style["margin-top"], fontSize) || 0);
  if (!(position || transform || overflow || image || marginLeft || marginTop || style["clip-path"]))
    return parent;

  const anchor = (position === "absolute" && parent.anchor) || PAGE_BOX;
  const shift = (axis: "x" | "y", start?: string, end?: string): number => {
    if (start && start !== "auto") return (absolute ? anchor : parent)[axis] + pixels(start, fontSize);
    if (end && end !== "auto")
      return (absolute ? anchor : parent)[axis] - pixels(end, fontSize) / (absolute ? 2 : 1);
    return parent[axis];
  };
  const [dx, dy] = transform && !inline ? translationOf(transform, fontSize) : [0, 0];
  const x = (positioned ? shift("x", style.left, style.right) : parent.x) + marginLeft + dx;
  const y = (positioned ? shift("y", style.top, style.bottom) : parent.y) + marginTop + dy;
  const cuts =
    image || (/hidden|clip|auto|scroll/.test(overflow ?? "") && !inline && !display.includes("table"));
  const cutOff =
    (absolute ? anchor : parent).cutOff ||
    (cuts && (isFlat(style, "height", "bottom", fontSize) || isFlat(style, "width", "right", fontSize)));
  const erased =
    parent.erased ||
    (!inline && NO_SIZE.test(transform ?? "")) ||
    NO_AREA.test(style["clip-path"] ?? "") ||
    (absolute && isEmptyRectangle(style.clip ?? "", fontSize));
  const hidden = cutOff || erased || x <= OFF_PAGE || y <= OFF_PAGE;
  const box: Box = { x, y, cutOff, erased, hidden, anchor: parent.anchor };
  if (positioned || position === "sticky" || (transform && !inline)) box.anchor = box;
  return box;
}

/** An indent moves only the first line. */
export function isOneLine({ children }: Element, depth = 0): boolean {
  return children.every(
    (child) =>
      typeof child === "string" ||
      (depth < 8 && child.name !== "br" && !(child.traits & BLOCK) && isOneLine(child, depth + 1)),
  );
}

function isFlat(style: Style, side: "height" | "width", far: string, fontSize: number): boolean {
  const small = (property: string): boolean => Math.abs(pixels(style[property], fontSize) - 0.5) <= 0.5;
  if (!small(side) && !small(`max-${side}`)) return false;
  const least = style[`min-${side}`] ?? "auto";
  // What overflows still shows in the padding, if that is wide enough for a letter.
  const padding = pixels(style[`padding-${far}`] ?? "0", fontSize);
  return (least === "auto" || small(`min-${side}`)) && padding < 5;
}

function translationOf(transform: string, fontSize: number): [number, number] {
  const [, axis, first, second = "0"] = /^translate([xy]?)\(([^,)]*)(?:, ?([^)]*))?\)$/.exec(transform) ?? [];
  if (first === undefined) return [0, 0];
  return axis === "y" ? [0, pixels(first, fontSize)] : [pixels(first, fontSize), pixels(second, fontSize)];
}

function isEmptyRectangle(clip: string, fontSize: number): boolean {
  const sides =
    /^rect\((.*)\)$/
      .exec(clip)?.[1]
      ?.trim()
      .split(/[\s,]+/) ?? [];
  const side = (i: number): number => pixels(sides[i], fontSize);
  return side(2) - side(0) <= 1 || side(1) - side(3) <= 1;
}
