import { CATEGORY } from "../decision/verdict";
import { junkLessonId } from "../lessons/lesson";
import type { LessonStore } from "../lessons/lesson-store";

/** Blocked mail is no junk lesson, but an earlier training may have made it one. The user's own answers stay. */
export async function forgetBlocked(lessons: LessonStore, identities: readonly string[]): Promise<void> {
  if (identities.length === 0) return;
  await lessons.revise(
    identities.map((identity) => junkLessonId({ identity })),
    (revision) => {
      for (const identity of identities) {
        const lesson = revision.get("junk", identity);
        if (lesson?.origin === "training" && lesson.category === CATEGORY.junk)
          revision.remove("junk", identity);
      }
    },
  );
}
