import { type Binary, NON_ASCII, toBytes } from "./binary";

const WESTERN = "windows-1252";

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
/** A word of another alphabet holds no ASCII letters, where `één` and `ação` do. */
const FOREIGN_WORD = /(?<![a-zA-Z\x80-\xff])([\x80-\xff])(?!\1\1)[\x80-\xff]+(?![a-zA-Z\x80-\xff])/g;
/** Four high bytes in a row, or four double-byte characters. No Latin word has either. */
const DENSE_STRETCH =
  /([\x80-\xff])(?!\1)[\x80-\xff]{3,}|([\x80-\xff])(?!\2\2)[@-\xff](?:[\x80-\xff][@-\xff]){3,}/g;

function sampleOf(binary: Binary): Binary {
  const start = Math.max(0, binary.search(NON_ASCII) - 1);
  return binary.slice(start, start + GUESS_SAMPLE_BYTES);
}

/** Any bytes are valid Latin-1, so it fits unless most accented letters would stand in heaps. */
export function fitsLatin(binary: Binary): boolean {
  const sample = sampleOf(binary);
  return count(sample, DENSE_STRETCH) * 2 <= count(sample, /[\x80-\xff]/g);
}

export function guessCharset(binary: Binary): string {
  const sample = sampleOf(binary);
  const highBytes = count(sample, /[\x80-\xff]/g);
  let best = { charset: WESTERN, covered: highBytes / 5 };
  // In Latin scripts most accented letters stand alone among plain ones.
  if (count(sample, /[\x80-\xff](?=[\x80-\xff])/g) * 3 < highBytes) return WESTERN;
  const [all, words] = [toBytes(sample), toBytes(sample.match(FOREIGN_WORD)?.join(" ") ?? "")];
  for (const [charset, common, bytesEach] of GUESSES) {
    // As a stream, since the sample may end within a character.
    const text = new TextDecoder(charset).decode(bytesEach === 1 ? words : all, { stream: true });
    // A double-byte character is matched by chance far less often than a single byte.
    const covered = count(text, common) * bytesEach ** 2 - 4 * count(text, /\ufffd/g);
    if (covered > best.covered) best = { charset, covered };
  }
  return best.charset;
}

/** How many characters of the text the pattern matches. */
export function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, "").length;
}
