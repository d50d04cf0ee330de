// What has become of the mail in a Maildir that Chaff filters, for the engine's quiet learning.
import { statSync } from "node:fs";
import type { Verdict } from "../../engine/decision/verdict";
import { commandVerdictOf } from "../../engine/mail/command-verdict";
import { MOVED_TAG } from "../../engine/mail/own-tags";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import { type Fate, fateOf, LEFT_ALONE_MS, QUIET_WINDOW_MS } from "../../engine/training/quiet";
import { analyseUnmarked, isBlank } from "../message";
import type { Options } from "../options/options";
import { readListed } from "./mail-folder";
import { filesIn, isMaildir, keywordLetter, type ListedFile, specialFolders } from "./maildir";
import type { Progress } from "./progress";

type Place = Parameters<typeof fateOf>[0]["place"];

export interface SettledMessage {
  analysis: Analysis;
  /** What Chaff said when it came. */
  verdict: Verdict | undefined;
  fate: Fate | null;
}

interface PlacedFile extends ListedFile {
  place: Place;
  delivered: number;
  /** When it was last moved or flagged. */
  changed: number;
}

/** The newest. Fewer than the kept scores have room for, so that no verdict is noted twice. */
const MAX_MESSAGES = 2000;
/** One of so many of the newest messages bears Chaff's verdict, if Chaff filters the Maildir. */
const MESSAGES_TO_TELL_BY = 200;

/** Null unless the two folders are Maildirs that Chaff delivers to. */
export async function settledMail(
  options: Options,
  reading: AnalyseOptions,
  progress: Progress,
): Promise<SettledMessage[] | null> {
  const [junk = "", good = ""] = options.operands;
  if (!isMaildir(junk) || !isMaildir(good)) return null;
  const movedByAddOn = keywordLetter(junk, MOVED_TAG);
  const all = [
    // What the add-on put there by itself is no label.
    ...placed([junk], "junk").filter(({ flags }) => !movedByAddOn || !flags.includes(movedByAddOn)),
    ...placed([good], "keeping"),
    ...placed(specialFolders(good, "archive"), "archive"),
    ...placed(specialFolders(good, "trash"), "trash"),
  ].sort((a, b) => a.delivered - b.delivered);
  if (!(await anyIsMarked(all.slice(-MESSAGES_TO_TELL_BY)))) return null;

  const now = Date.now();
  const files = all
    .filter(({ delivered, changed }) => delivered <= now - LEFT_ALONE_MS && changed > now - QUIET_WINDOW_MS)
    .slice(-MAX_MESSAGES);
  const settled: SettledMessage[] = [];
  for (const [index, file] of files.entries()) {
    progress.show("Reading", index / files.length);
    for await (const { raw } of readListed(file.path, true)) {
      if (isBlank(raw)) continue;
      const verdict = commandVerdictOf(raw);
      const analysis = await analyseUnmarked(raw, options, reading);
      settled.push({ analysis, verdict, fate: fateOfFile(file, verdict) });
    }
  }
  return settled;
}

function fateOfFile({ place, flags }: PlacedFile, verdict: Verdict | undefined): Fate | null {
  const [read, wasAnswered] = [flags.includes("S"), flags.includes("R")];
  // Mail that lies against its verdict was moved there, which no IMAP recipe may have reported.
  const wasMoved = place === "junk" ? verdict === "good" : place !== "trash" && verdict === "junk";
  return fateOf({ place, read, wasAnswered, verdict: wasMoved ? undefined : verdict });
}

function placed(folders: readonly string[], place: Place): PlacedFile[] {
  return folders
    .flatMap((folder) => filesIn(folder) ?? [])
    .flatMap((file) => {
      const stats = statSync(file.path, { throwIfNoEntry: false });
      if (!stats) return [];
      const times = { delivered: stats.mtimeMs, changed: stats.ctimeMs };
      return { ...file, ...times, place: file.flags.includes("T") ? "trash" : place };
    });
}

async function anyIsMarked(files: readonly ListedFile[]): Promise<boolean> {
  for (const { path } of files.toReversed())
    for await (const { raw } of readListed(path, true)) if (commandVerdictOf(raw)) return true;
  return false;
}
