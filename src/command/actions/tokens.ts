import type { NamedToken } from "../../engine/tokens/token-kinds";
import { readSummary } from "../database/lookup";
import { analyseUnmarked, readMessage } from "../message";
import type { Options } from "../options/options";
import { printable, writeJson, writeOutput } from "../streams";

/** -O: a line for each token, with the number of times that it was found. */
export async function listTokens(options: Options): Promise<void> {
  const raw = readMessage();
  const ignoredWords = readSummary(options.database)?.settings.ignoredWords ?? [];
  const analysis = await analyseUnmarked(raw, options, {
    ignoredWords,
    named: true,
    occurrences: true,
  });
  const parts = analysis.notice ? [analysis.notice, analysis] : [analysis];
  const tokens = parts.flatMap(({ named = [], occurrences = [] }) =>
    named.map((token, index) => ({ ...token, count: occurrences[index] })),
  );
  if (options.json) writeJson({ tokens });
  else writeOutput(tokens.map((token) => `${printable(nameOf(token))}\t${token.count}\n`).join(""));
}

function nameOf({ kind, header, text }: NamedToken): string {
  if (kind === "word") return text;
  return header === undefined ? `${kind}:${text}` : `${kind}:${header}:${text}`;
}
