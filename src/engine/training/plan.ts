// Training from sorted mail: the one code behind the add-on's pages, the command and `evaluate`.

import { updatedScores } from "../calibration/kept-scores";
import { CATEGORY, type Thresholds, verdictFor } from "../decision/verdict";
import type { Knowledge } from "../junk/knowledge";
import { rate } from "../junk/rating";
import type { Lesson } from "../lessons/lesson";
import type { Revision } from "../lessons/revision";
import { type Example, keptScoreOf, type Scored, type Steps } from "./example";
import { misfiledAmong } from "./misfiled";
import { inTrainingOrder, learnRound, PARTS, scoreUnseen, type TrainingItem, takeOut } from "./rounds";
import { withoutRouteMarks } from "./route-marks";

export interface TrainingOptions extends Thresholds {
  trainingRounds: number;
  /** The junk model's lesson about a message, if there is one. */
  lessonOf(identity: string): Lesson | undefined;
}

interface PlannedLesson<Item extends Example = Example> extends Scored<Item> {
  weight: number;
}

export interface TrainingPlan<Item extends Example = Example> {
  lessons: PlannedLesson<Item>[];
  /** Left out, as they plainly belong to the other side. */
  misfiled: Item[];
  /** Left out, as the user has said otherwise of them, or as they lie on both sides. */
  overruled: number;
  /** Lessons whose message still does not get its verdict. */
  errors: number;
  disputed: Item[];
  rounds: number;
}

/** Training holds this many messages in memory at most. More mail is trained one such batch after another. */
export const TRAINING_BATCH = 4000;

/** Works out what to learn, on a copy of the model. Training again on the same mail gives the same plan. */
export function* planTraining<Item extends Example>(
  present: Knowledge,
  examples: readonly Item[],
  options: TrainingOptions,
): Steps<TrainingPlan<Item>> {
  const knowledge = { ...present, own: present.own.copy() };
  const { open, overruled } = openExamples(examples, options);
  for (const { identity } of open) {
    const earlier = options.lessonOf(identity);
    if (earlier?.weight) knowledge.own.unlearn(earlier.tokens, earlier.category, earlier.weight);
  }
  const all = inTrainingOrder(withoutRouteMarks(open, knowledge.own));

  let steps = 0;
  function* counted<Result>(pass: Generator<void, Result>): Steps<Result> {
    for (let step = pass.next(); ; step = pass.next()) {
      if (step.done) return step.value;
      yield ++steps / (all.length * (options.trainingRounds + 2));
    }
  }

  yield* counted(learnRound(knowledge, all));
  yield* counted(scoreUnseen(knowledge, all, evenPart));
  const misfiled = new Set(misfiledAmong(all));
  for (const item of misfiled) takeOut(knowledge, item);
  const trusted = all.filter((item) => !misfiled.has(item));
  let rounds = 1;
  for (let learned = 1; learned > 0 && rounds < options.trainingRounds; rounds++) {
    learned = yield* counted(learnRound(knowledge, trusted));
  }
  yield* counted(scoreUnseen(knowledge, trusted, testPart));

  const lessons = trusted.map(({ example, weight, score, familiar }) => ({
    example,
    weight,
    score,
    familiar,
  }));
  knowledge.scores = updatedScores(present.scores ?? [], { measured: lessons.map(keptScoreOf) });
  const errors = lessons.filter(
    ({ example, weight }) =>
      weight > 0 && verdictFor(rate(knowledge, example).rating, options) !== example.label,
  );
  const leftOut = Array.from(misfiled, ({ example }) => example);
  return {
    lessons,
    misfiled: leftOut,
    overruled,
    errors: errors.length,
    disputed: errors.map(({ example }) => example),
    rounds,
  };
}

/** Carries out a plan, or a part of one. Returns how many of its messages were new. */
export function applyPlan(
  revision: Revision,
  { lessons, misfiled }: Pick<TrainingPlan, "lessons" | "misfiled">,
  time: number,
): number {
  // The user may have taught a message while the plan was being made.
  const isUsers = (identity: string): boolean => revision.get("junk", identity)?.origin === "user";
  for (const { identity } of misfiled) if (!isUsers(identity)) revision.remove("junk", identity);
  let taught = 0;
  for (const planned of lessons) {
    const { identity, tokens, label, sender } = planned.example;
    if (isUsers(identity)) continue;
    const category = CATEGORY[label];
    if (revision.get("junk", identity)?.category !== category) taught++;
    revision.put({
      model: "junk",
      identity,
      tokens,
      category,
      weight: planned.weight,
      origin: "training",
      time,
      sender,
    });
    revision.replaceScore(keptScoreOf(planned));
  }
  return taught;
}

/** Each message once, less those whose lesson is the user's own and those that lie on both sides. */
function openExamples<Item extends Example>(
  examples: readonly Item[],
  { lessonOf }: TrainingOptions,
): { open: Item[]; overruled: number } {
  const open = new Map<string, Item>();
  const overruled = new Set<string>();
  for (const example of examples) {
    const { identity, label } = example;
    const earlier = lessonOf(identity);
    if (earlier?.origin === "user") {
      if (earlier.category !== CATEGORY[label]) overruled.add(identity);
    } else if (!open.has(identity)) open.set(identity, example);
    else if (open.get(identity)?.label !== label) overruled.add(identity);
  }
  return {
    open: [...open.values()].filter(({ identity }) => !overruled.has(identity)),
    overruled: overruled.size,
  };
}

function evenPart({ place }: TrainingItem): number {
  return place % PARTS;
}

/**
 * Junk comes in waves, and tomorrow's is of a wave not yet seen. So its parts are stretches of time. Good mail is
 * parted by sender, so that each message is scored as a stranger's would be.
 */
function testPart({ example, age, senderPlace }: TrainingItem): number {
  return example.label === "junk" ? Math.floor(age * PARTS) : senderPlace % PARTS;
}
