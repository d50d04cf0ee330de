import type { Element } from "../html/element";
import { type Style, UNKNOWN } from "./declarations";

const REFERENCE = /^var\(\s*(--[\w-]+)\s*(?:,(.*))?\)$/s;
const MAX_REFERENCES = 8;

/** Finds the values of custom properties such as `--ink`, which elements inherit. */
export class Variables {
  private readonly styles = new Map<Element, Style>();

  /** The style with each `var(…)` replaced. Call it for an element's ancestors first. */
  resolve(element: Element, style: Style): Style {
    this.styles.set(element, style);
    if (!Object.values(style).some((value) => value?.includes("var("))) return style;
    const resolved: Style = {};
    for (const [property, value] of Object.entries(style)) {
      if (value && !property.startsWith("--")) resolved[property] = this.valueOf(value, element);
    }
    return resolved;
  }

  private valueOf(written: string, element: Element): string {
    let value = written;
    for (let references = 0; value.includes("var("); references++) {
      const [, name, fallback] = REFERENCE.exec(value) ?? [];
      if (!name || references >= MAX_REFERENCES) return UNKNOWN;
      let owner: Element | undefined = element;
      while (owner && this.styles.get(owner)?.[name] === undefined) owner = owner.parent;
      value = (owner && this.styles.get(owner)?.[name]) ?? fallback?.trim() ?? "unset";
    }
    return value;
  }
}
