import { type Binary, NON_ASCII, toBytes } from "./binary";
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

/** Legacy charsets with the commonest characters of their languages, and the bytes that each takes. */
const GUESSES: readonly [charset: string, common: RegExp, bytes: number][] = [
  ["windows-1251", /[оеаинтср]/g, 1],
  ["koi8-r", /[оеаинтср]/g, 1],
  ["windows-1253", /[αοιετσνη]/g, 1],
  ["windows-1255", /[יוהלארת]/g, 1],
  ["windows-1256", /[اليمونر]/g, 1],
  ["windows-874", /[านรอกเงม่้]/g, 1],
  ["shift_jis", /[ぁ-ん]/g, 2],
  ["euc-jp", /[ぁ-ん]/g, 2],
  ["euc-kr", /[이다는의에을하고가지니를로한서기사은도리시수요습세]/g, 2],
  ["gb18030", /[的一是不了在有人我他这中大为上个国们到和你您来以要会时可请本公司，。！]/g, 2],
  ["big5", /[的一是不了在有人我他這中大為上個國們到和你您來以要會時可請本公司，。！]/g, 2],
];
const GUESS_SAMPLE_BYTES = 2048;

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
  const bytes = toBytes(binary);
  // Text in another charset is next to never valid UTF-8 by chance, whatever its label says.
  const asUtf8 = new TextDecoder().decode(bytes);
  if (!asUtf8.includes("\ufffd")) return asUtf8;
  const unspecific = !encoding || /^(?:utf-|windows-1252|iso-2022)/.test(encoding);
  if (!unspecific) return decode(bytes, encoding);
  if (count(asUtf8, /\ufffd/g) * 4 < count(asUtf8, /[^\0-\x7f]/g)) return asUtf8;
  return decode(bytes, guessCharset(binary));
}

function guessCharset(binary: Binary): string {
  const start = binary.search(NON_ASCII);
  const sample = binary.slice(start, start + GUESS_SAMPLE_BYTES);
  const highBytes = count(sample, /[\x80-\xff]/g);
  let best = { charset: "windows-1252", covered: highBytes / 5 };
  // In Latin scripts most accented letters stand alone among plain ones.
  if (count(sample, /[\x80-\xff](?=[\x80-\xff])/g) * 3 < highBytes) return best.charset;
  const bytes = toBytes(sample);
  for (const [charset, common, bytesEach] of GUESSES) {
    const text = decode(bytes, charset);
    // A double-byte character is matched by chance far less often than a single byte.
    const covered = count(text, common) * bytesEach ** 2 - 4 * count(text, /\ufffd/g);
    if (covered > best.covered) best = { charset, covered };
  }
  return best.charset;
}

function encodingOf(name: string): string | undefined {
  const alias = ALIASES.find(([pattern]) => pattern.test(name))?.[1];
  try {
    return new TextDecoder(alias ?? name.replace(/^(?:cp|win(?:dows)?)[_-]?(?=125)/, "windows-")).encoding;
  } catch {
    return undefined;
  }
}

/** As a stream, since a sample may be cut within a character, and Node 20 else reads windows-1252 as Latin-1. */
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

function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, "").length;
}
