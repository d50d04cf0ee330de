import type { Knowledge } from "../../engine/junk/knowledge";
import { MemoryLessons } from "../../engine/lessons/memory-lessons";
import { MODEL_NAMES } from "../../engine/lessons/models";
import type { Revision } from "../../engine/lessons/revision";
import type { Contents } from "../database/contents";
import { withShared } from "../database/knowledge";
import type { Summary } from "../database/summary";

export function knowledgeIn({ data, models }: Contents, shared: readonly Summary[]): Knowledge {
  return withShared({ own: models.junk, sources: data.sources, scores: data.scores }, shared);
}

/** The contents after `change` to these messages' lessons. The models change in place. */
export function revised(
  contents: Contents,
  messages: readonly { identity: string }[],
  change: (revision: Revision) => void,
): Contents {
  const { data, models } = contents;
  const lessons = new MemoryLessons(data.lessons, data.scores, models);
  lessons.revise(
    messages.flatMap(({ identity }) => MODEL_NAMES.map((model) => ({ model, identity }))),
    change,
  );
  return { ...contents, data: { ...data, lessons: lessons.all, scores: lessons.scores } };
}
