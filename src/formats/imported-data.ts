import { type Bucket, idAfter } from "../engine/buckets/bucket";
import type { Settings } from "../engine/data/settings";
import type { NamedSource, UserData } from "../engine/data/user-data";
import type { ListEntry } from "../engine/senders/list-entry";
import { TOKENISER_VERSION } from "../engine/tokens/token-hash";
import type { DatabaseFile } from "./database-file";

export function emptyData(settings: Settings): UserData {
  const training = { lessons: [], scores: [], lessonsTokeniser: TOKENISER_VERSION };
  return {
    ...training,
    sources: [],
    lists: [],
    rules: [],
    buckets: [],
    nextBucketId: 0,
    said: [],
    words: [],
    settings,
  };
}

/** A file of counts as data that can be merged. `buckets` are those that the file names, in its order. */
export function dataOfCounts(
  file: Exclude<DatabaseFile, { format: "backup" }>,
  { buckets, settings, time }: { buckets: Bucket[]; settings: Settings; time: number },
): UserData {
  const { id, name, format, keys, model, words } = file;
  const bucketModel = file.buckets?.model;
  const source: NamedSource = { id, name, format, keys, model, time, role: "imported", bucketModel };
  // Such a file does not say when an entry was made, so all that the user has said here is later.
  const lists = file.lists.map((entry): ListEntry => ({ ...entry, origin: "import", time: 0 }));
  return { ...emptyData(settings), sources: [source], lists, buckets, nextBucketId: idAfter(buckets), words };
}
