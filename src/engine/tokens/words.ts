const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*(?:['._-][\p{L}\p{N}][\p{L}\p{N}\p{M}]*)*/gu;
const WORD_OR_MARK = new RegExp(`${WORD.source}|([\\p{P}\\p{S}])\\1?`, "gu");
const REPEATED_MARK = /([!-/:-@[-`{-~\u2010-\u2bff])(?: ?\1){1,200}/g;

/** The words of folded text, in order. */
export function wordsOf(folded: string): string[] {
  return splitWords(folded, false);
}

/** The words of folded text, with punctuation, symbols and emoji as words. A repeated mark is cut to two. */
export function wordsAndMarksOf(folded: string): string[] {
  return splitWords(withShortMarks(folded), true);
}

export function withShortMarks(folded: string): string {
  return folded.replace(REPEATED_MARK, "$1$1");
}

/** Scripts that are written without spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

let segmenter: Intl.Segmenter | undefined;

export function splitWords(folded: string, withMarks: boolean): string[] {
  const runs = folded.match(withMarks ? WORD_OR_MARK : WORD) ?? [];
  if (!UNSPACED.test(folded)) return runs;
  return runs.flatMap((run) => {
    if (!UNSPACED.test(run)) return run;
    segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
    return Array.from(segmenter.segment(run), ({ segment }) => segment);
  });
}

const BASE64 = String.raw`(?=[\w+/-]{24})(?=[\w+/-]{0,40}[a-z][A-Z])(?=[\w+/-]{0,40}\d[a-zA-Z])[\w+/-]+=*`;
const UUID = String.raw`[\da-fA-F]{8}-[\da-fA-F-]{20,}`;
/** Eight or more letters and digits, among them seven digits in a row or letters between digits. */
const SERIAL = String.raw`(?=[a-zA-Z\d]{8})[a-zA-Z\d]{0,30}?(?:\d[a-zA-Z]{1,30}\d|\d{7})[a-zA-Z\d]*`;
const ID = new RegExp(String.raw`(?<![a-zA-Z\d])(?=[\w+/-]{8})(?:${BASE64}|${UUID}|${SERIAL})`, "g");
/** Every id holds this, and it is found twenty times faster. */
const PART_OF_ID = /\d(?:[a-zA-Z]|\d{6})|-[\da-fA-F-]{20}/;

/** Leaves out what is made up anew for each message, such as signatures and tracking ids. */
export function withoutIds(text: string): string {
  return PART_OF_ID.test(text) ? text.replace(ID, " ") : text;
}
