import { COMMENT, type Declarations, parseDeclarations } from "./declarations";

export interface StyleRule {
  selectors: string;
  declarations: Declarations;
}

const BRACE_OR_STRING = /[{}]|"[^"\n]*"|'[^'\n]*'|\\./g;
const MAX_SELECTORS_LENGTH = 4000;

/** The rules that bear on what is seen. Thunderbird drops `@media` and its like from mail, with all within. */
export function parseStyleSheet(source: string): StyleRule[] {
  const css = source.replace(COMMENT, "").replace(/<!--|-->/g, "");
  const rules: StyleRule[] = [];
  /** The selectors of the open blocks: empty for one that has no effect. */
  const open: string[] = [];
  const addRule = (text: string): void => {
    const selectors = open.at(-1);
    const declarations = selectors ? parseDeclarations(text) : undefined;
    if (selectors && declarations) rules.push({ selectors, declarations });
  };
  let start = 0;
  BRACE_OR_STRING.lastIndex = 0;
  for (let found = BRACE_OR_STRING.exec(css); found; found = BRACE_OR_STRING.exec(css)) {
    if (found[0].length > 1 || (found[0] === "}" && open.length === 0)) continue;
    const text = css.slice(start, found.index);
    start = found.index + 1;
    if (found[0] === "}") {
      addRule(text);
      open.pop();
      continue;
    }
    // Before a selector may stand `@import …;`, or the declarations of an outer rule.
    const cut = open.length > 0 || text.trimStart().startsWith("@") ? text.lastIndexOf(";") + 1 : 0;
    addRule(text.slice(0, cut));
    open.push(selectorsWithin(open.at(-1), text.slice(cut).trim()));
  }
  addRule(css.slice(start));
  return rules;
}

function selectorsWithin(outer: string | undefined, own: string): string {
  if (outer === "" || own.startsWith("@") || own.length > MAX_SELECTORS_LENGTH) return "";
  if (outer === undefined) return own;
  const nested = own
    .split(/,(?![^(]{0,200}\))/)
    .map((each) => (each.includes("&") ? each : `& ${each}`))
    .join();
  const length = nested.length + outer.length * (nested.split("&").length - 1);
  return length > MAX_SELECTORS_LENGTH / 10 ? "" : nested.replaceAll("&", () => `:is(${outer})`);
}
