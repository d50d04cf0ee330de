import type { Label } from "../decision/verdict";
import { calibrationOf } from "../junk/calibration";
import { logOddsOf, ratingOf } from "../junk/log-odds";
import { keptScoreOf } from "./example";
import type { TrainingPlan } from "./plan";
import { PARTS } from "./rounds";

export interface SelfTest {
  /** How many messages the model had learned from when it rated one. */
  trainedOn: Record<Label, number>;
  /** For each side, how many messages got each rating from 0 to 100. */
  histogram: Record<Label, number[]>;
  /** Messages that were not tested, as they look misfiled. */
  misfiled: number;
  /** The sides that have too little mail for the result to say how new mail will fare. */
  tooLittle: Label[];
}

/** With fewer messages, chance alone moves a share by more than ten points. */
const MIN_MESSAGES_A_SIDE = 100;

/** How the messages of a plan were rated by models that had not learned them. Null where too few were. */
export function selfTestOf({ lessons, misfiled }: TrainingPlan): SelfTest | null {
  const count = (side: Label): number => lessons.filter(({ example }) => example.label === side).length;
  const tested = { good: count("good"), junk: count("junk") };
  if (Math.min(tested.good, tested.junk) < PARTS) return null;
  const none = { goodWeight: 0, junkWeight: 0, lessons: { junk: 0, good: 0 }, sourceWeight: 0 };
  const calibration = calibrationOf(lessons.map(keptScoreOf), none);
  const histogram = { good: new Array<number>(101).fill(0), junk: new Array<number>(101).fill(0) };
  for (const { example, score } of lessons) {
    const side = histogram[example.label];
    const rating = ratingOf(logOddsOf({ score, signs: example.signs }, calibration));
    side[rating] = (side[rating] as number) + 1;
  }
  const others = (label: Label): number => Math.floor((tested[label] * (PARTS - 1)) / PARTS);
  return {
    trainedOn: { good: others("good"), junk: others("junk") },
    histogram,
    misfiled: misfiled.length,
    tooLittle: (["junk", "good"] as const).filter((label) => tested[label] < MIN_MESSAGES_A_SIDE),
  };
}
