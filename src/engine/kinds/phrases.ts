/** Patterns for lower-case text. A line break stands for a bar. */
type Languages = Record<"en" | "de" | "fr" | "es" | "ja", string> & { others?: string };

/**
 * Tells whether a text has one of the phrases. A phrase starts where a word does, except in Japanese, and may end
 * within one. The pattern is made when first needed: most runs of the command need few of them.
 */
export function phrases({ ja, ...spaced }: Languages): (text: string) => boolean {
  const joined = (lines: string): string => lines.trim().replace(/\n\s*/g, "|");
  let pattern: RegExp | undefined;
  return (text) => {
    pattern ??= new RegExp(
      `(?<![a-zà-ÿ\\d])(?:${Object.values(spaced).map(joined).join("|")})|${joined(ja)}`,
    );
    return pattern.test(text);
  };
}
