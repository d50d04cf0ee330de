// Words that are left in their text for the kernel to split, which spares a string for each.
import { NON_ASCII } from "../mail/binary";
import { splitWords, withShortMarks, wordsAndMarksOf, wordsOf } from "./words";

export interface WordRun {
  /** In the form that `WordSplitter` reads. Such texts may be joined by a space. */
  text: string;
  withMarks: boolean;
  /** Only the words from the one number and before the other count. */
  from: number;
  to: number;
}

/** More words than any text has. The kernel counts in 32 bits. */
const ALL = 2 ** 30;
const LIST = /\x80(.*)/;

/** The first words of folded text, as `wordsOf` finds them. */
export function runOfWords(folded: string, to = ALL): WordRun {
  return { text: NON_ASCII.test(folded) ? listOf(wordsOf(folded)) : folded, withMarks: false, from: 0, to };
}

/** The words of folded text, as `wordsAndMarksOf` finds them. */
export function runOfProse(folded: string): WordRun {
  const text = NON_ASCII.test(folded) ? listOf(wordsAndMarksOf(folded)) : withShortMarks(folded);
  return { text, withMarks: true, from: 0, to: ALL };
}

/** Words that hold no white space, just as they are. */
export function runOf(words: readonly string[], to = ALL): WordRun {
  return { text: listOf(words), withMarks: false, from: 0, to };
}

export function wordsIn({ text, withMarks, from, to }: WordRun): string[] {
  return text
    .split(LIST)
    .flatMap((part, i) => (i % 2 === 0 ? splitWords(part, withMarks) : part.split(" ")))
    .slice(from, to);
}

function listOf(words: readonly string[]): string {
  return words.length === 0 ? "" : `\x80${words.join(" ")}\n`;
}
