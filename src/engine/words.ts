export function fold(text: string): string {
  return text.normalize("NFKC").toLowerCase();
}

export function wordsOf(folded: string): string[] {
  return folded.match(/[\p{L}\p{N}$]+(?:['._-][\p{L}\p{N}]+)*/gu) ?? [];
}
