// What one writer appends to the file. It holds all that a reader needs to apply it without looking anything up.
import type { KeptScore, KeptScores } from "../../engine/calibration/kept-scores";
import type { Said } from "../../engine/data/said-times";
import type { Word } from "../../engine/data/user-data";
import type { Calibration } from "../../engine/junk/knowledge";
import type { Lesson, ModelName } from "../../engine/lessons/lesson";
import type { LessonTotals } from "../../engine/lessons/lesson-store";
import type { Tokens } from "../../engine/model/model";
import type { ListEntry } from "../../engine/senders/list-entry";
import type { BookEntry } from "../../engine/senders/sender-book";
import { jsonBytes, uint32 } from "./block-file";

/** What would otherwise have to be worked out from the whole database. */
export interface Tally {
  ledger: LessonTotals;
  cells: Record<ModelName, number>;
  listEntries: number;
  /** At most so many: an appended word may be one that is there already. */
  words: number;
  calibration: Calibration;
}

/** Added or taken out. */
export type Signed<Thing> = [thing: Thing, sign: 1 | -1];
/** Null removes the row. */
export type RowEdit<Row> = [key: string, row: Row | null];
/** The new list of scores, where a pair stands for a stretch of the old one. */
type ScoresPatch = (KeptScore | [start: number, end: number])[];

export interface Change {
  lessons: Signed<Lesson>[];
  book: Signed<BookEntry>[];
  keys: [key: string, isThere: boolean][];
  lists: RowEdit<ListEntry>[];
  said: RowEdit<Said>[];
  words: Word[];
  scores?: ScoresPatch;
  bucketScores?: ScoresPatch;
  /** Once the change is made. */
  tally: Tally;
}

const LENGTH_BYTES = 4;

export function changeBytes(change: Change): Buffer {
  const lessons = change.lessons.map(([lesson, sign]) => [{ ...lesson, tokens: lesson.tokens.length }, sign]);
  const json = jsonBytes({ ...change, lessons });
  return Buffer.concat([
    uint32(json.length),
    json,
    ...change.lessons.map(([{ tokens }]) => bytesOfTokens(tokens)),
  ]);
}

export function changeIn(bytes: Buffer): Change {
  let at = LENGTH_BYTES + bytes.readUInt32LE();
  const change = JSON.parse(bytes.toString("utf8", LENGTH_BYTES, at));
  for (const [lesson] of change.lessons) {
    lesson.tokens = tokensIn(bytes.subarray(at, at + lesson.tokens * Float64Array.BYTES_PER_ELEMENT));
    at += lesson.tokens.byteLength;
  }
  return change;
}

export function bytesOfTokens({ buffer, byteOffset, byteLength }: Tokens): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function tokensIn({ buffer, byteOffset, byteLength }: ArrayBufferView): Tokens {
  return new Float64Array(buffer.slice(byteOffset, byteOffset + byteLength));
}

/** Undefined where the two are the same. */
export function patchBetween(before: KeptScores, after: KeptScores): ScoresPatch | undefined {
  if (before.length === after.length && before.every((score, place) => score === after[place]))
    return undefined;
  const places = new Map(before.map((score, place) => [score, place]));
  const patch: ScoresPatch = [];
  for (const score of after) {
    const [place, last] = [places.get(score), patch.at(-1)];
    if (place === undefined) patch.push(score);
    else if (Array.isArray(last) && last[1] === place) last[1]++;
    else patch.push([place, place + 1]);
  }
  return patch;
}

export function patched(scores: KeptScores, patch: ScoresPatch | undefined): KeptScores {
  if (!patch) return scores;
  // Many times quicker than `flatMap`. A patch has at most a part for each kept score.
  return ([] as KeptScore[]).concat(
    ...patch.map((part) => (Array.isArray(part) ? scores.slice(...part) : part)),
  );
}
