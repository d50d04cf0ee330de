export { type LessonId, lessonKey } from "../engine/lessons/lesson";
export { Revision } from "../engine/lessons/revision";
