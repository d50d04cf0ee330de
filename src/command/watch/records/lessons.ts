import type { LessonChange } from "../../../engine/lessons/revision";
import type { Records } from "../../../pipeline/records";
import type { DatabaseRecords } from "../../database/records";
import type { EditedDatabase } from "./database";

/** The lessons of the database as it is at each moment. */
export function lessonsIn(database: EditedDatabase, atomically: Records["atomically"]): Records["lessons"] {
  const now = (): DatabaseRecords["lessons"] => database.records.lessons;
  return {
    get models() {
      return now().models;
    },
    get senders() {
      return now().senders;
    },
    get scores() {
      return now().scores;
    },
    get ledger() {
      return now().ledger;
    },
    find: (ids) => now().find(ids),
    forEach: (visit) => now().forEach(visit),
    taught: (model, category) => now().ledger.taught[model][category] ?? 0,
    ofModel: async (model) => now().all.filter((lesson) => lesson.model === model),
    revise: (ids, change, alsoWrite?: (changes: LessonChange[]) => Promise<unknown>) =>
      atomically(async () => {
        const before = now().scores;
        let changes: LessonChange[] = [];
        now().revise(ids, (revision) => {
          change(revision);
          changes = revision.changes;
        });
        const known = new Set(before);
        const scores = now().scores.filter((each) => !known.has(each));
        const lessons = changes.map(({ before, ...rest }) => ({ ...rest, replaces: before?.time }));
        if (lessons.length + scores.length > 0) database.keep({ kind: "lessons", lessons, scores });
        await alsoWrite?.(changes);
      }),
    rewrite() {
      throw new Error("The database is pruned only as it is saved.");
    },
    // As in a delivery, merely meeting a token leaves no trace.
    noteSightings: async () => undefined,
    saveIfDue: async () => undefined,
  };
}
