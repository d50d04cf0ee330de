import type { Binary } from "../../engine/mail/binary";
import { VERDICT_HEADER } from "../verdict-marks";

export interface Marks {
  /** Whole header lines, without their line ends. */
  headers: Binary[];
  subjectMarker: Binary | null;
}

/** Enough of a line to tell which header it is, and whether it is marked already. */
const LINE_START_BYTES = 4096;
const MBOX_LINE = /^>?From (?![ \t]*:)/;
/** As for the engine and for mail programs, it ends the header however the lines before it end. */
const BLANK_LINE = /^\r*\n/;
const SUBJECT = /^subject[ \t]*:[ \t]*/i;

/**
 * Marks a message as its bytes stream by, and takes out the verdicts that it came with. It never holds more
 * than the start of one line, however long the header is.
 */
export class HeaderEditor {
  private held: Binary = "";
  private inBody = false;
  private inLine = false;
  private dropping = false;
  private headersAdded = false;
  private subjectSeen = false;
  private lastWritten = "\n";
  private lineEnd = "\n";

  constructor(private readonly marks: Marks) {}

  /** What to write for these bytes. */
  push(bytes: Buffer): Buffer {
    return this.inBody
      ? bytes
      : Buffer.from(this.edit(this.held + bytes.toString("latin1"), false), "latin1");
  }

  /** What to write once the message has ended. */
  finish(): Buffer {
    if (this.inBody) return Buffer.alloc(0);
    const last = this.edit(this.held, true);
    const missing = this.inBody ? "" : this.missingHeaders();
    return Buffer.from(last + (missing && this.lastWritten !== "\n" ? this.lineEnd : "") + missing, "latin1");
  }

  private edit(text: Binary, isEnd: boolean): Binary {
    let edited = "";
    let at = 0;
    while (at < text.length && !this.inBody) {
      const next = text.indexOf("\n", at) + 1;
      const piece = text.slice(at, next || undefined);
      if (!next && !isEnd && !this.inLine && piece.length < LINE_START_BYTES) break;
      const written = this.inLine ? this.unlessDropped(piece) : this.editLineStart(piece);
      edited += written;
      this.lastWritten = written.at(-1) ?? this.lastWritten;
      this.inLine = !next;
      at += piece.length;
    }
    this.held = this.inBody ? "" : text.slice(at);
    return this.inBody ? edited + text.slice(at) : edited;
  }

  private editLineStart(line: Binary): Binary {
    // The new headers wait for such a line too, which would otherwise continue the last of them.
    if (/^[ \t]/.test(line)) return this.unlessDropped(line);
    if (!this.headersAdded) {
      if (MBOX_LINE.test(line)) return line;
      if (line.endsWith("\r\n")) this.lineEnd = "\r\n";
    }
    this.inBody = BLANK_LINE.test(line);
    if (this.inBody) return this.missingHeaders() + line;
    this.dropping = VERDICT_HEADER.test(line);
    return this.newHeaders() + this.unlessDropped(this.withMarkedSubject(line));
  }

  private unlessDropped(piece: Binary): Binary {
    return this.dropping ? "" : piece;
  }

  private withMarkedSubject(line: Binary): Binary {
    const { subjectMarker } = this.marks;
    const name = SUBJECT.exec(line)?.[0];
    if (!name || !subjectMarker) return line;
    this.subjectSeen = true;
    return line.startsWith(subjectMarker, name.length)
      ? line
      : `${name}${subjectMarker} ${line.slice(name.length)}`;
  }

  private newHeaders(): Binary {
    const lines = this.headersAdded ? [] : this.marks.headers;
    this.headersAdded = true;
    return lines.map((line) => line + this.lineEnd).join("");
  }

  private missingHeaders(): Binary {
    const { subjectMarker } = this.marks;
    const subject = subjectMarker && !this.subjectSeen ? `Subject: ${subjectMarker}${this.lineEnd}` : "";
    return this.newHeaders() + subject;
  }
}
