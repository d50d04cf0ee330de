export const DEFAULT_FONT_SIZE = 16;

const PIXELS_PER_UNIT: Record<string, number> = {
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  rem: DEFAULT_FONT_SIZE,
  // Of a message pane of an ordinary size.
  vw: 8,
  vh: 6,
};
const FONT_SIZES_PER_UNIT: Record<string, number> = { em: 1, ex: 0.5, ch: 0.5 };
const LENGTH = /^([+-]?[\d.]{1,20}(?:e[+-]?\d)?)(px|pt|pc|in|cm|mm|r?em|vw|vh|ex|ch)?$/;

/** A length in pixels. NaN if it is missing, or depends on the layout as `auto` and `50%` do. */
export function pixels(value: string | undefined, fontSize: number): number {
  if (value === undefined) return Number.NaN;
  if (value === "0" || value === "0%") return 0;
  const found = LENGTH.exec(value);
  if (!found) return Number.NaN;
  const unit = found[2] ?? "px";
  return Number(found[1]) * (PIXELS_PER_UNIT[unit] ?? (FONT_SIZES_PER_UNIT[unit] as number) * fontSize);
}

export function fontSizeOf(value: string, inherited: number): number {
  if (value === "inherit" || value === "unset") return inherited;
  if (value === "smaller" || value === "larger") return inherited * (value === "larger" ? 1.2 : 1 / 1.2);
  if (value.endsWith("%")) return (inherited * Number.parseFloat(value)) / 100;
  const size = pixels(value, inherited);
  return Number.isNaN(size) ? DEFAULT_FONT_SIZE : size;
}
