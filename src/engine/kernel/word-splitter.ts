// Finds the words of folded text. This runs as it is, and is also compiled to WebAssembly.

const LINE_END: i32 = 10;
const SPACE: i32 = 32;
const LAST_PRINTABLE: i32 = 126;
const FIRST_BEYOND_ASCII: i32 = 128;
/** In UTF-8, of the mark before a list. */
const LIST_MARK_BYTES: i32 = 2;

/**
 * Splits ASCII as `wordsOf` and `wordsAndMarksOf` do. Other scripts come as lists of words: U+0080, the words with
 * a space between each two, and a line end.
 */
export class WordSplitter {
  /** Where in `text` the word lies that `next` found. */
  start: i32 = 0;
  end: i32 = 0;
  private length: i32 = 0;
  private withMarks: boolean = false;
  private inList: boolean = false;

  constructor(private readonly text: Uint8Array) {}

  begin(length: i32, withMarks: boolean): void {
    this.end = 0;
    this.length = length;
    this.withMarks = withMarks;
    this.inList = false;
  }

  /** False once there are no more words. */
  next(): boolean {
    const text = this.text;
    const length = this.length;
    for (let at = this.end; at < length; at++) {
      const byte = text[at] as i32;
      if (byte === LINE_END) this.inList = false;
      if (byte <= SPACE) continue;
      if (this.inList) return this.found(at, this.listedEnd(at));
      if (isLetterOrDigit(byte)) return this.found(at, this.wordEnd(at));
      if (byte >= FIRST_BEYOND_ASCII) {
        this.inList = true;
        at += LIST_MARK_BYTES - 1;
      } else if (this.withMarks && byte <= LAST_PRINTABLE) {
        const isDoubled = at + 1 < length && (text[at + 1] as i32) === byte;
        return this.found(at, at + (isDoubled ? 2 : 1));
      }
    }
    return false;
  }

  private found(start: i32, end: i32): boolean {
    this.start = start;
    this.end = end;
    return true;
  }

  private listedEnd(start: i32): i32 {
    let end = start;
    while (end < this.length && (this.text[end] as i32) > SPACE) end++;
    return end;
  }

  private wordEnd(start: i32): i32 {
    const text = this.text;
    const length = this.length;
    let end = start;
    do {
      end++;
      while (end < length && isLetterOrDigit(text[end] as i32)) end++;
    } while (end + 1 < length && joinsWords(text[end] as i32) && isLetterOrDigit(text[end + 1] as i32));
    return end;
  }
}

/** a to z, and 0 to 9. */
function isLetterOrDigit(byte: i32): boolean {
  return (byte >= 0x61 && byte <= 0x7a) || (byte >= 0x30 && byte <= 0x39);
}

/** An apostrophe, a hyphen, a full stop or an underscore. */
function joinsWords(byte: i32): boolean {
  return byte === 0x27 || byte === 0x2d || byte === 0x2e || byte === 0x5f;
}
