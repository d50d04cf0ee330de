// Seeded HTML mail in which every word is different, so that each can be looked for in the picture.
import fc from "fast-check";

const WHITES = [
  "#fff",
  "#FFFFFE",
  "white",
  "rgb(255 255 255)",
  "rgb(100%,100%,100%)",
  "hsl(0,0%,100%)",
  "#ffff",
];
const DARKS = ["#000", "black", "rgba(0,0,0,1)", "hsl(120deg 0% 0%)", "navy", "#000080", "hwb(240 0% 50%)"];
const OTHERS = [
  "crimson",
  "rgb(220,20,60)",
  "transparent",
  "rgba(0,0,0,0)",
  "currentColor",
  "inherit",
  "fff",
];
const COLOURS = [...WHITES, ...DARKS, ...OTHERS, "var(--ink)", "var(--none, white)"];
const DECLARATIONS = [
  ...["color", "color", "color", "background", "background-color"].map((name) =>
    COLOURS.map((colour) => `${name}:${colour}`),
  ),
  [
    "display:none",
    "display: block",
    "DISPLAY:inline",
    "display:inline-block",
    "display:nothing",
    "display:/**/none",
  ],
  ["visibility:hidden", "visibility:visible", "visibility:collapse", "visibility:inherit"],
  [
    "font-size:0",
    "font-size:1px",
    "font-size:14px",
    "font-size:11pt",
    "font-size:100%",
    "font-size:1",
    "font-size:medium",
  ],
  [
    "font:0/20px a",
    "font:bold 15px/1.4 Arial, sans-serif",
    "font:0px",
    "font-size:1rem",
    "font-size:inherit",
  ],
  [
    "opacity:0",
    "opacity:1",
    "opacity:0%",
    "mso-hide:all",
    "--ink:white",
    "--ink:#111",
    "font-family:'a;display:none'",
  ],
  ["left:-9999px", "position:relative;left:-9999px", "position:static", "top:-9999px", "padding:4px"],
  ["max-height:0;overflow:hidden", "height:0;overflow:hidden", "max-height:none;height:auto"],
];
const TAGS = "div div p span span b font a h2 center section small".split(" ");
const CLASSES = ["a", "b", "c", "A"];
const ATTRIBUTES = {
  font: ['size="3"', 'color="white"', "color=ffffff", 'color="navy"', "face=Arial"],
  a: ['href="https://shop.example/"', "name=top"],
  td: ['bgcolor="#000"', "bgcolor=000080", "bgcolor=white"],
  body: ["bgcolor=navy", "text=white", "link=white", "bgcolor=black text=#ffffff link=black"],
};
const PSEUDO = [
  ":first-child",
  ":last-child",
  ":not(.b)",
  ":nth-child(2n)",
  ":hover",
  "[class]",
  '[class~="c"]',
  ":is(.a,p)",
];

function page(next: () => number): string {
  const pick = (list) => list[next() % list.length];
  const sometimes = (percent, make) => (next() % 100 < percent ? make() : "");
  const several = (most, make) => Array.from({ length: 1 + (next() % most) }, make);
  let words = 0;
  const word = () => ` word${++words} `;
  const declarations = () =>
    several(2, () => {
      const ending = sometimes(12, () => " !important");
      return pick(pick(DECLARATIONS)).replaceAll(/;(?=[a-z-]+:[^']*$)|$/g, `${ending};`);
    }).join("");
  const compound = () =>
    pick([
      () => pick([...TAGS, "td"]),
      () => `.${pick(CLASSES)}`,
      () => `${pick(TAGS)}.${pick(CLASSES)}`,
      () => `#i${next() % 3}`,
    ])() + sometimes(15, () => pick(PSEUDO));
  const selector = () => compound() + sometimes(50, () => pick([" ", " ", " > ", " + ", " ~ "]) + compound());
  const rule = () => {
    const text = `${several(2, selector).join(", ")} { ${declarations()} }`;
    return sometimes(8, () => `@media ${pick(["screen", "print", "(max-width:600px)"])} { ${text} }`) || text;
  };
  const open = (tag) =>
    `<${tag}${sometimes(45, () => ` class="${several(2, () => pick(CLASSES)).join(" ")}"`)}` +
    `${sometimes(12, () => ` id=i${next() % 3}`)}${sometimes(35, () => ` style="${declarations()}"`)}` +
    `${sometimes(2, () => " hidden")}${tag in ATTRIBUTES ? sometimes(60, () => ` ${pick(ATTRIBUTES[tag])}`) : ""}>`;
  // End tags go missing and astray, as in real mail.
  const close = (tag) => sometimes(85, () => `</${tag}>`) + sometimes(4, () => `</${pick(TAGS)}>`);
  const element = (tag, inner) => open(tag) + inner + close(tag);
  const content = (depth) =>
    several(3, () => {
      const kind = depth > 3 ? 0 : next() % 10;
      const inner = (tag) => () => element(tag, content(depth + 2));
      if (kind < 3) return word();
      if (kind === 3) return element("ul", several(2, inner("li")).join(""));
      if (kind === 4)
        return element("table", element("tr", several(2, inner(pick(["td", "td", "th"]))).join("")));
      return element(pick(TAGS), content(depth + 1));
    }).join("");
  const body = `<body ${sometimes(30, () => pick(ATTRIBUTES.body))}>${content(0)}${content(0)}`;
  return `${sometimes(50, () => "<!DOCTYPE html>")}<html><head><style>${several(5, rule).join("\n")}</style></head>${body}`;
}

export function generatedPages(seed: number, count: number): string[] {
  const numbers = fc.noBias(fc.infiniteStream(fc.nat()));
  return fc.sample(numbers, { seed, numRuns: count }).map((stream) => page(() => stream.next().value));
}
