export { type LessonId, lessonKey } from "../engine/lesson";
export { Revision } from "../engine/lessons/revision";
