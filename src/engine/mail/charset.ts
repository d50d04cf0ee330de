import { type Binary, NON_ASCII, toBytes } from "./binary";
import { count, fitsLatin, guessCharset } from "./charset-guess";
import { decodeBase64 } from "./transfer-encoding";

/** Names that mail uses and the Encoding Standard lacks. */
const ALIASES: readonly [RegExp, string][] = [
  [/932$|31j$/, "shift_jis"],
  [/936$|^euc.?cn/, "gbk"],
  [/949$|^uhc|^ks.?c/, "euc-kr"],
  [/950$|big.?5/, "big5"],
  [/874$|^tis/, "windows-874"],
  [/^euc.?jp/, "euc-jp"],
  [/2022.?jp|5022\d$/, "iso-2022-jp"],
];

/** Labels that programs write when they know no better. */
const MERELY_ASCII = /^(?:us-?)?ascii$|^ansi_x3/;
const LATIN = /^(?:windows-125[02478]|iso-8859-(?:[2-4]|1[03-6])|macintosh)$/;
const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });
const REPLACED = /\ufffd/g;
const BEYOND_ASCII = /[^\0-\x7f]/g;

/** Decodes text by its label where that fits the bytes, and otherwise by what the bytes look like. */
export function decodeText(binary: Binary, label = ""): string {
  const name = label.trim().toLowerCase();
  if (binary.startsWith("\xff\xfe")) return decode(toBytes(binary), "utf-16le");
  if (binary.startsWith("\xfe\xff")) return decode(toBytes(binary), "utf-16be");
  if (name.startsWith("utf-16") && (binary.includes("\0") || NON_ASCII.test(binary))) {
    const bigEndian = name.endsWith("be") || (name === "utf-16" && binary.startsWith("\0"));
    return decode(toBytes(binary), bigEndian ? "utf-16be" : "utf-16le");
  }
  if (NON_ASCII.test(binary)) return decodeEightBit(binary, encodingOf(name));
  if (binary.includes("\x1b$")) return decode(toBytes(binary), "iso-2022-jp");
  return /utf-?7$/.test(name) ? decodeUtf7(binary) : binary;
}

function decodeEightBit(binary: Binary, encoding: string | undefined): string {
  const legacy = encoding !== undefined && !/^(?:utf-|iso-2022)/.test(encoding);
  const bytes = toBytes(binary);
  const valid = validUtf8(bytes);
  if (valid !== undefined && !(legacy && mayBeChance(valid, encoding))) return valid;
  if (valid === undefined && (!legacy || LATIN.test(encoding))) {
    const damaged = new TextDecoder().decode(bytes);
    // A replacement character that the sender wrote is no error.
    const errors = count(damaged, REPLACED) - count(binary, /\xef\xbf\xbd/g) / 3;
    const share = errors / count(damaged, BEYOND_ASCII);
    if (encoding === "utf-8" ? share <= 1 / 2 : share < 1 / 4) return damaged;
  }
  if (legacy) {
    const asLabelled = decode(bytes, encoding);
    const fits =
      encoding === "windows-1252"
        ? fitsLatin(binary)
        : count(asLabelled, REPLACED) * 4 <= count(asLabelled, BEYOND_ASCII);
    if (fits) return asLabelled;
  }
  return valid ?? decode(bytes, guessCharset(binary));
}

function validUtf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Valid UTF-8 is UTF-8 whatever its label, unless it is a few byte pairs that the label explains as well. */
function mayBeChance(asUtf8: string, encoding: string): boolean {
  if (/[^\0-\u07ff]/.test(asUtf8) || count(asUtf8, BEYOND_ASCII) >= 6) return false;
  if (/^(?:gb|big5|euc-|shift_jis)/.test(encoding)) return true;
  return LATIN.test(encoding) && !/[\xa0-\u017f]|[\u0370-\u06ff]{2}/.test(asUtf8);
}

function encodingOf(name: string): string | undefined {
  if (name === "" || MERELY_ASCII.test(name)) return undefined;
  const alias = ALIASES.find(([pattern]) => pattern.test(name))?.[1];
  try {
    return new TextDecoder(
      alias ??
        name
          .replace(/^(?:cp|win(?:dows)?)[_-]?(?=125)/, "windows-")
          .replace(/^iso[ _-]?8859[ _-]?/, "iso-8859-")
          .replace(/^latin[_-]/, "latin"),
    ).encoding;
  } catch {
    return undefined;
  }
}

/** As a stream, since a text may be cut within a character, and Node 20 else reads windows-1252 as Latin-1. */
function decode(bytes: Uint8Array, encoding: string): string {
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

function decodeUtf7(text: string): string {
  const utf16 = new TextDecoder("utf-16be");
  return text.replace(/\+([a-z\d+/]*)-?/gi, (_, digits: string) =>
    digits
      ? utf16.decode(toBytes(decodeBase64(digits.length % 4 === 1 ? digits.slice(0, -1) : digits)))
      : "+",
  );
}
