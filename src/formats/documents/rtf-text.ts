import type { AttachedText } from "../../engine/mail/attached-text";
import type { Binary } from "../../engine/mail/binary";
import { decodeText } from "../../engine/mail/charset";
import { fieldLinks } from "./field-links";

/** A control word with its number, a byte in hex, an escaped mark, a brace, or plain text. */
const PIECE = /\\([a-z]{1,32})(-?\d{1,10})? ?|\\'([\da-f]{2})|\\(.)|([{}])|([^\\{}\r\n]+)/gis;
const UNSHOWN_GROUP = /^(?:fonttbl|colortbl|stylesheet|info|pict|objdata|fldinst)$/;
const BREAK = /^(?:par|line|tab|cell|row|page|sect|e[mn](?:dash|space)|bullet)$/;
const MARKS: Record<string, string> = {
  "\\": "\\",
  "{": "{",
  "}": "}",
  "~": " ",
  _: "-",
  "\n": "\n",
  "\r": "\n",
};

/** What holds until the closing brace. */
interface Group {
  unshown: boolean;
  hidden: boolean;
  /** How many characters follow a Unicode one, for programs that lack it. */
  standIns: number;
}

/** The Rich Text Format, which Word also opens under the name .doc. */
export function rtfText(source: Binary): AttachedText {
  const charset = `cp${/\\ansicpg(\d+)/.exec(source)?.[1] ?? 1252}`;
  const outer: Group[] = [];
  let group: Group = { unshown: false, hidden: false, standIns: 1 };
  let text = "";
  let bytes: Binary = "";
  let toSkip = 0;
  for (const [, word = "", number, hex, mark = "", brace, plain] of source.matchAll(PIECE)) {
    const isShown = !group.unshown && !group.hidden;
    if (brace === "{") outer.push({ ...group });
    else if (brace) group = outer.pop() ?? group;
    // A star marks what a reader may pass over, but a text box and a link's text are shown all the same.
    else if (mark === "*" || UNSHOWN_GROUP.test(word)) group.unshown = true;
    else if (word === "shptxt" || word === "fldrslt") group.unshown = false;
    else if (word === "v" || word === "plain") group.hidden = word === "v" && number !== "0";
    else if (word === "uc") group.standIns = Number(number);
    else if (word === "u" && isShown) {
      text += decodeText(bytes, charset) + String.fromCharCode(Number(number));
      bytes = "";
      toSkip = group.standIns;
    } else if (isShown) {
      const byte = hex && String.fromCharCode(Number.parseInt(hex, 16));
      const piece = plain ?? byte ?? MARKS[mark] ?? (BREAK.test(word) ? "\n" : word === "rquote" ? "'" : "");
      bytes += piece.slice(toSkip);
      toSkip = Math.max(0, toSkip - piece.length);
    }
    if (brace) toSkip = 0;
  }
  return { text: text + decodeText(bytes, charset), links: fieldLinks(source) };
}
