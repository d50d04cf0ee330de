// What the HTML standard says of each tag, as bits, so that one look-up answers every question.
export const VOID = 1;
/** Its content is not markup. */
export const RAW_TEXT = 2;
/** Like `<b>`: it carries on in the next paragraph until it is closed. */
export const FORMATTING = 4;
/** A stray end tag does not reach past it. */
export const SPECIAL = 8;
/** No end tag reaches past it, but those of tables. */
export const SCOPE = 16;
export const ENDS_PARAGRAPH = 32;
export const BLOCK = 64;
export const TABLE_PART = 128;
/** Holds rows or cells, and no text. */
export const TABLE_FRAME = 256;
export const HEADING = 512;
export const UNDISPLAYED = 1024;
/** Formatting from outside does not carry on within it. */
export const NEW_FORMATTING = 2048;

const HEADINGS = "h1 h2 h3 h4 h5 h6";
const TABLE_PARTS = "caption col colgroup tbody td tfoot th thead tr";
const BLOCKS =
  "address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer " +
  `form header hgroup hr li listing main menu nav ol p pre search section summary table ul xmp ${HEADINGS}`;

const TAGS_WITH: readonly [trait: number, names: string][] = [
  [VOID, "area base basefont bgsound br col embed hr img input keygen link meta param source track wbr"],
  [RAW_TEXT, "iframe noembed noframes script style textarea title xmp"],
  [FORMATTING, "a b big code em font i nobr s small strike strong tt u"],
  [ENDS_PARAGRAPH | SPECIAL | BLOCK, BLOCKS],
  [BLOCK, "body html legend optgroup option"],
  [SPECIAL, "button noscript select"],
  [SCOPE | SPECIAL | NEW_FORMATTING, "applet caption marquee object td template th"],
  [SCOPE, "table"],
  [TABLE_PART | SPECIAL | BLOCK, TABLE_PARTS],
  [TABLE_FRAME, "table tbody tfoot thead tr"],
  [HEADING, HEADINGS],
  [UNDISPLAYED, "datalist noembed noframes rp script style template title"],
];

export const TRAITS = new Map<string, number>();
for (const [trait, names] of TAGS_WITH) {
  for (const name of names.split(" ")) TRAITS.set(name, (TRAITS.get(name) ?? 0) | trait);
}
