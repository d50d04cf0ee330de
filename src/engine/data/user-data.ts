import type { Bucket } from "../buckets/bucket";
import type { KeptScores } from "../calibration/kept-scores";
import type { Rule } from "../decision/rules";
import type { Source } from "../junk/knowledge";
import type { Lesson } from "../lessons/lesson";
import type { ListEntry } from "../senders/list-entry";
import type { NamedToken } from "../tokens/token-kinds";
import type { Said } from "./said-times";
import type { Settings } from "./settings";

export type FileFormat =
  "backup" | "shared" | "dictionary" | "thunderbird" | "bogofilter" | "qsf" | "classificator";

export interface NamedSource extends Source {
  /** A digest of the content, so that one file is never added twice. */
  id: string;
  /** The name of the file it came from. */
  name: string;
  format: FileFormat;
  time: number;
  /** Counts for the bucket model, by bucket id, where the file had categories of its own. */
  bucketModel?: Source["model"];
}

export interface Word extends NamedToken {
  token: number;
}

/** Account and folder ids mean nothing in another profile, so a backup also says what they stood for. */
export interface Places {
  accounts: { id: string; name: string; type: string; addresses: string[] }[];
  folders: { id: string; accountId: string; path: string }[];
}

/** All that a user has taught and set: what a backup holds and an import replaces. */
export interface UserData {
  lessons: Lesson[];
  scores: KeptScores;
  /** The version of the tokeniser that read the lessons. If it is an older one, training again would help. */
  lessonsTokeniser: number;
  sources: NamedSource[];
  lists: ListEntry[];
  rules: Rule[];
  buckets: Bucket[];
  nextBucketId: number;
  said: Said[];
  settings: Settings;
  /** Empty unless words are kept readable. */
  words: Word[];
}
