import { MAX_MESSAGE_BYTES } from "../../engine/analyse";
import type { Warning } from "../../engine/senders/warnings";
import { causeOf, EXIT, warn } from "../errors";
import { asBinary, readMessage } from "../message";
import type { Options } from "../options/options";
import { CHUNK_BYTES, readInput, restOfInput, writeJson, writeOutput } from "../streams";
import { HeaderEditor, type Marks } from "./header-editor";
import { type Judgement, judge } from "./judge";

const POINTS_A_STAR = 5;
const MAX_ADDRESS_LENGTH = 320;
/** So many letters of four bytes fit into an encoded word. */
const ENCODED_PIECE = /.{1,11}/gsu;

export async function filter(options: Options): Promise<number> {
  return options.test || options.json || options.explain ? report(options) : deliver(options);
}

export function passUnchanged(start?: Buffer): void {
  if (start) writeOutput(start);
  for (const chunk of restOfInput()) writeOutput(chunk);
}

/** Nothing is written until the verdict stands, so any failure can still pass the message on as it came. */
async function deliver(options: Options): Promise<number> {
  const start = readInput(MAX_MESSAGE_BYTES);
  let editor: HeaderEditor;
  try {
    editor = new HeaderEditor(await marksFor(await judge(start, options), options));
  } catch (error) {
    passUnchanged(start);
    warn(`${await causeOf(error)} The message was passed on unchanged.`);
    return EXIT.ok;
  }
  for (let at = 0; at < start.length; at += CHUNK_BYTES)
    writeOutput(editor.push(start.subarray(at, at + CHUNK_BYTES)));
  for (const chunk of restOfInput()) writeOutput(editor.push(chunk));
  writeOutput(editor.finish());
  return EXIT.ok;
}

async function marksFor(judgement: Judgement, options: Options): Promise<Marks> {
  const { verdict, shownRating, exempt, analysis, bucket, warnings = [] } = judgement;
  if (exempt) return { headers: [], subjectMarker: null };
  const isJunk = verdict === "junk";
  const headers: string[] = [];
  if (!options.noHeader) headers.push(`X-Spam: ${isJunk ? options.headerMarker : "NO"}`);
  if (options.addRating) headers.push(`X-Spam-Rating: ${shownRating}`);
  if (options.addLevel) headers.push(`X-Spam-Level: ${"*".repeat(Math.floor(shownRating / POINTS_A_STAR))}`);
  if (!options.noHeader) headers.push(`X-Chaff-Verdict: ${verdict}`, ...warnings.map(warningHeader));
  // The recipes file by kind where there is no bucket.
  const staysOut = isJunk || (judgement.filedBy === "sender" && bucket === null);
  if (!options.noHeader && !staysOut && analysis.kind) headers.push(`X-Chaff-Kind: ${analysis.kind}`);
  if (!options.noHeader && bucket !== null) headers.push(`X-Chaff-Bucket: ${asHeaderText(bucket)}`);
  if (options.verbosity > 0) headers.push(...(await import("./explain")).infoHeaders(judgement));
  const subjectMarker = isJunk && options.subjectMarker ? asBinary(options.subjectMarker) : null;
  return { headers: headers.map(asBinary), subjectMarker };
}

/** The addresses are the sender's text, so they are cut down to what a header can safely hold. */
function warningHeader({ kind, known, actual }: Warning): string {
  const safe = (text: string): string => text.slice(0, MAX_ADDRESS_LENGTH).replace(/[^!-:<-~]/g, "?");
  // An organisation's name comes from Chaff's own table, and may have spaces and any letters.
  const name = kind === "organisation" || kind === "disowned" ? encodeURI(known) : safe(known);
  return `X-Chaff-Warning: ${kind}; known=${name}; actual=${safe(actual)}`;
}

/** As it is where that is safe, or else as the encoded words of RFC 2047, which Sieve and mail programs decode. */
function asHeaderText(text: string): string {
  if (/^[ -~]*$/.test(text) && !text.includes("=?")) return text;
  const pieces = text.match(ENCODED_PIECE) ?? [];
  return pieces.map((piece) => `=?UTF-8?B?${Buffer.from(piece).toString("base64")}?=`).join(" ");
}

async function report(options: Options): Promise<number> {
  const judgement = await judge(readMessage(), options);
  const { verdict, rating, reason, shownRating, analysis, bucket, warnings = [] } = judgement;
  if (options.json) {
    const clues = options.explain ? (await import("./explain")).cluesOf(judgement) : undefined;
    const { kind, tokens } = analysis;
    writeJson({ verdict, rating, reason, warnings, kind, bucket, tokens: tokens.length, clues });
  } else if (options.explain) writeOutput((await import("./explain")).explanation(judgement));
  else if (options.addRating) writeOutput(`${shownRating}\n`);
  return options.test && verdict === "junk" ? EXIT.junk : EXIT.ok;
}
