import NAMED_COLOURS from "color-name";

/** Red, green and blue from 0 to 255, and opacity from 0 to 1. What cannot be told is NaN. */
export type Colour = readonly [red: number, green: number, blue: number, alpha: number];

export const UNKNOWN_COLOUR: Colour = [Number.NaN, Number.NaN, Number.NaN, 1];
export const TRANSPARENT: Colour = [0, 0, 0, 0];

const HEX = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/;
const NUMBER = String.raw`([+-]?[\d.]{1,20}(?:%|deg|turn|g?rad)?)`;
const FUNCTION = new RegExp(
  String.raw`^(rgb|hsl|hwb|lab|lch|oklab|oklch)a?\(\s*${NUMBER}[\s,]+${NUMBER}[\s,]+${NUMBER}(?:\s*[,/]\s*${NUMBER})?\s*\)?$`,
);
const SYSTEM_COLOUR =
  /^(?:accentcolor|active|button|canvas|field|graytext|highlight|inactive|info|linktext|mark|menu|selected|threed|visitedtext|window|-moz-)[a-z-]*$/;
const DEGREES: Record<string, number> = { turn: 360, grad: 0.9, rad: 180 / Math.PI };

/** Reads a lower-case CSS colour. Undefined if it is none, so that its declaration has no effect. */
export function parseColour(value: string): Colour | undefined {
  if (HEX.test(value)) {
    const digits = value.length > 5 ? value.slice(1) : value.slice(1).replace(/./g, "$&$&");
    const all = Number.parseInt(digits.padEnd(8, "f"), 16);
    return [all >>> 24, (all >> 16) & 255, (all >> 8) & 255, (all & 255) / 255];
  }
  if (Object.hasOwn(NAMED_COLOURS, value)) return [...NAMED_COLOURS[value as keyof typeof NAMED_COLOURS], 1];
  if (value === "transparent") return TRANSPARENT;
  if (value === "window" || value === "canvas") return [255, 255, 255, 1];
  const [, name, first = "", second = "", third = "", alpha = "1"] = FUNCTION.exec(value) ?? [];
  if (!name) return /^[a-z-]+\(/.test(value) || SYSTEM_COLOUR.test(value) ? UNKNOWN_COLOUR : undefined;
  return [...channelsOf(name, first, second, third), amount(alpha, 1)];
}

function channelsOf(name: string, first: string, second: string, third: string): [number, number, number] {
  if (name === "rgb") return [amount(first, 255), amount(second, 255), amount(third, 255)];
  if (name !== "hsl" && name !== "hwb") {
    // Of the perceptual notations, only black and white are worked out.
    const lightness = name.startsWith("ok") ? amount(first, 1) : amount(first, 100) / 100;
    const grey = Number.parseFloat(second) === 0 && (name.endsWith("ch") || Number.parseFloat(third) === 0);
    const level = grey && (lightness > 0.97 || lightness === 0) ? lightness * 255 : Number.NaN;
    return [level, level, level];
  }
  const hue = Number.parseFloat(first) * (DEGREES[first.replace(/[^a-z]/g, "")] ?? 1);
  const [a, b] = [amount(second, 100) / 100, amount(third, 100) / 100];
  const channel = (peak: number): number => {
    const distance = Math.abs(((((hue - peak) % 360) + 540) % 360) - 180);
    const pure = Math.min(1, Math.max(0, 2 - distance / 60));
    if (name === "hsl") return 255 * (b + a * Math.min(b, 1 - b) * (2 * pure - 1));
    return 255 * (a + b >= 1 ? a / (a + b) : pure * (1 - a - b) + a);
  };
  return [channel(0), channel(120), channel(240)];
}

/** A number or a percentage, kept between 0 and `full`. */
export function amount(text: string, full: number): number {
  const value = Number.parseFloat(text) * (text.endsWith("%") ? full / 100 : 1);
  return Math.min(full, Math.max(0, value));
}

/** The CSS for an attribute such as `bgcolor`, in which browsers make a colour of any text. */
export function attributeColour(text: string): string | undefined {
  const value = text.slice(0, 128).trim().toLowerCase();
  if (value === "" || value === "transparent") return undefined;
  if (/^#(?:[\da-f]{3}){1,2}$/.test(value) || Object.hasOwn(NAMED_COLOURS, value)) return value;
  const digits = value.replace(/^#/, "").replace(/[^\da-f]/g, "0");
  const length = Math.max(1, Math.ceil(digits.length / 3));
  let parts = [0, 1, 2].map((i) =>
    digits
      .slice(i * length, (i + 1) * length)
      .padEnd(length, "0")
      .slice(-8),
  );
  while (parts.every((part) => part.length > 2 && part.startsWith("0")))
    parts = parts.map((part) => part.slice(1));
  return `#${parts.map((part) => part.slice(0, 2).padStart(2, "0")).join("")}`;
}

export function paintOver(top: Colour, below: Colour): Colour {
  const alpha = top[3];
  if (alpha === 1) return top;
  if (alpha === 0) return below;
  const mix = (i: 0 | 1 | 2): number => top[i] * alpha + below[i] * (1 - alpha);
  return [mix(0), mix(1), mix(2), 1];
}

/** The largest difference in red, green or blue between text and what lies behind it. */
export function contrast(text: Colour, behind: Colour): number {
  const most = Math.max(
    Math.abs(text[0] - behind[0]),
    Math.abs(text[1] - behind[1]),
    Math.abs(text[2] - behind[2]),
  );
  return (Number.isNaN(most) ? 255 : most) * text[3];
}
