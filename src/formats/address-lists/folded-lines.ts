export interface FoldedLine {
  /** Where it starts, from 1. */
  line: number;
  text: string;
}

/**
 * In vCard and LDIF a value goes on over the lines that start with a space. In vCard 2.1, quoted-printable
 * text also goes on after a line that ends in "=".
 */
export function unfold(text: string): FoldedLine[] {
  const found: { line: number; parts: string[] }[] = [];
  let isQuotedPrintable = false;
  let hasSoftBreak = false;
  for (const [index, part] of text.split("\n").entries()) {
    const last = found.at(-1);
    const goesOn: boolean = last !== undefined && (hasSoftBreak || /^[ \t]/.test(part));
    if (!goesOn) isQuotedPrintable = /^[^:]{0,300}quoted-printable/i.test(part);
    const start = goesOn && !hasSoftBreak ? 1 : 0;
    hasSoftBreak = isQuotedPrintable && part.trimEnd().endsWith("=");
    const content = part.trimEnd().slice(start, hasSoftBreak ? -1 : undefined);
    if (goesOn) last?.parts.push(content);
    else found.push({ line: index + 1, parts: [content] });
  }
  return found.map(({ line, parts }) => ({ line, text: parts.join("").trim() }));
}
