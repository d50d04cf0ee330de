// What the watcher changes in the database, as data. Other commands change it too, so an edit must fit any contents.
import type { KeptScores } from "../../../engine/calibration/kept-scores";
import { failureOf } from "../../../engine/chaff-error";
import type { Topic } from "../../../engine/data/said-times";
import type { Word } from "../../../engine/data/user-data";
import type { Lesson, LessonId } from "../../../engine/lessons/lesson";
import type { ListChange, ListEdit } from "../../../engine/senders/list-editing";
import type { EntryId } from "../../../engine/senders/list-entry";
import type { DatabaseRecords } from "../../database/records";

/** `replaces` is the time of the lesson that was there. */
type LessonEdit = LessonId & { after: Lesson | null; replaces: number | undefined };

export type Edit =
  | { kind: "lessons"; lessons: LessonEdit[]; scores: KeptScores }
  | { kind: "said"; topics: readonly Topic[] }
  | { kind: "words"; words: readonly Word[] }
  | { kind: "editLists"; edits: readonly ListEdit[] }
  | { kind: "restoreLists"; changes: readonly ListChange[] }
  | { kind: "forgetLists"; ids: readonly EntryId[] };

export async function applyEdit(records: DatabaseRecords, edit: Edit): Promise<ListChange[]> {
  if (edit.kind === "editLists") return records.lists.edit(edit.edits).catch(ifFull);
  if (edit.kind === "restoreLists") return records.lists.restore(edit.changes).catch(ifFull);
  if (edit.kind === "forgetLists") await records.lists.forget(edit.ids);
  else if (edit.kind === "said") await records.said.note(edit.topics);
  else if (edit.kind === "words") await records.words.add(edit.words);
  else learn(records, edit.lessons, edit.scores);
  return [];
}

/** Where another command has taught the same message meanwhile, only a later answer takes its place. */
function learn({ lessons }: DatabaseRecords, edits: readonly LessonEdit[], scores: KeptScores): void {
  lessons.revise(edits, (revision) => {
    for (const { model, identity, after, replaces } of edits) {
      const time = revision.get(model, identity)?.time;
      if (time !== replaces && !(after?.origin === "user" && after.time > (time ?? 0))) continue;
      if (after) revision.put(after);
      else revision.remove(model, identity);
    }
    for (const score of scores) {
      const [lesson] = lessons.find([score]);
      const isOverruled =
        lesson?.origin === "user" && !edits.some((each) => each.identity === score.identity);
      if (!isOverruled) revision.replaceScore(score);
    }
  });
}

/** A full list takes no more, and that must not cost the lesson. */
function ifFull(error: unknown): ListChange[] {
  if (failureOf(error).code !== "limitReached") throw error;
  return [];
}
