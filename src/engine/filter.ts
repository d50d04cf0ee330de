// The one junk filter. The add-on, the command and `evaluate` give it storage and a clock.

import type { Measurement } from "./calibration/kept-scores";
import type { Settings } from "./data/settings";
import {
  bytesOf,
  cellCount,
  excessOfRows,
  lessonsToForget,
  prunedLesson,
  prunedModels,
  prunedSources,
  sizeLimitBytes,
  wordsStillCounted,
} from "./data/size-limit";
import type { NamedSource, UserData, Word } from "./data/user-data";
import { CATEGORY, type Label, type Verdict } from "./decision/verdict";
import { type Assessment, assessed, type Judge } from "./junk/assessment";
import { fittedRating } from "./junk/calibration";
import type { Knowledge, Source } from "./junk/knowledge";
import { lessonWeight } from "./junk/lesson-weight";
import { partToJudge } from "./junk/notice";
import { isReady, measured, rateable } from "./junk/rating";
import { rawScore } from "./junk/raw-score";
import { signsOf } from "./junk/signs";
import { junkLessonId, type Lesson, NO_TOKENS } from "./lessons/lesson";
import { type AlsoWrite, type LessonStore, taughtByLabel } from "./lessons/lesson-store";
import type { Models } from "./lessons/models";
import type { Revision } from "./lessons/revision";
import { type Learner, teachMessage } from "./lessons/teach";
import { byRecord } from "./senders/by-record";
import { MAX_RECIPIENTS, type SentMail, senderOf } from "./senders/sender";
import type { Analysis } from "./tokens/analysis";
import { learnedAmong, withCarriedOver } from "./training/carry-over";
import { type Example, runToEnd, type Steps } from "./training/example";
import { applyPlan, planTraining, type TrainingPlan } from "./training/plan";
import { type FatedMessage, learnFromFates } from "./training/quiet";
import { type SelfTest, selfTestOf } from "./training/self-test";

export interface Holdings {
  readonly lessons: LessonStore;
  readonly settings: Settings;
  readonly sources: readonly NamedSource[];
  /** For a front end that rates with more than its own knowledge. Answers are weighed against the same. */
  readonly ratesWith?: (own: Knowledge) => { knowledge: Knowledge; ready: boolean };
}

export interface TrainingHooks<Item extends Example> {
  rounds?: number;
  /** Counts that are not the filter's own, and that the training is to allow for. */
  alsoKnown?: readonly Source[];
  /** Runs the long work, and may pause it. */
  run?(steps: Steps<TrainingPlan<Item>>): TrainingPlan<Item> | Promise<TrainingPlan<Item>>;
  alsoWrite?(plan: TrainingPlan<Item>): Promise<unknown>;
  afterBatch?(plan: TrainingPlan<Item>, batch: readonly Item[]): unknown;
}

export interface TrainingReport {
  read: number;
  /** Messages that were new to the filter. */
  taught: number;
  misfiled: number;
  overruled: number;
  errors: number;
  rounds: number;
  selfTest: SelfTest | null;
}

/** How far a filter has got: it goes by the signs alone, it rates but only tags, or it also moves junk. */
export type Stage = "warning" | "tagging" | "moving";

export class Filter {
  constructor(
    private readonly holdings: Holdings,
    private readonly now: () => number,
  ) {}

  get knowledge(): Knowledge {
    return this.holdings.ratesWith?.(this.ownKnowledge).knowledge ?? this.ownKnowledge;
  }

  get ready(): boolean {
    return (
      this.holdings.ratesWith?.(this.ownKnowledge).ready ??
      isReady(this.ownKnowledge, taughtByLabel(this.holdings.lessons.ledger))
    );
  }

  get stage(): Stage {
    if (!this.ready) return "warning";
    const { knowledge } = this;
    return (knowledge.calibration ?? fittedRating(knowledge)).mayMove ? "moving" : "tagging";
  }

  rate(analysis: Analysis): Assessment {
    const { judge } = this;
    return assessed(partToJudge(analysis, judge), judge);
  }

  /** Keeps a new message's score for the fit. The verdict is no label, and teaches nothing. */
  noteVerdict(revision: Revision, analysis: Analysis, verdict: Verdict): void {
    const { identity } = analysis;
    if (revision.get("junk", identity)) return;
    const said =
      verdict === "unsure" ? ({ assumed: null, question: "open" } as const) : { assumed: CATEGORY[verdict] };
    revision.offerScore({ model: "junk", identity, ...this.measure(analysis), taught: null, ...said });
  }

  /** Learns one message. The user's answer to a wrong or unsure verdict is made to stick, `times` over. */
  teach(
    revision: Revision,
    whole: Analysis,
    label: Label,
    { origin = "user", times = 1 }: { origin?: Lesson["origin"]; times?: number } = {},
  ): void {
    const { lessons, settings } = this.holdings;
    // A notice that was learned as junk would condemn the bounces of the user's own mail.
    const analysis = label === "good" ? partToJudge(whole, this.judge) : whole;
    const learner: Learner = {
      model: "junk",
      errs: () => this.rate(analysis).verdict !== label,
      weigh: (_, __, correction) => {
        const weight = lessonWeight(lessons.models.junk, () => this.knowledge, rateable(analysis), label, {
          ...settings,
          correction,
        });
        return times > 1 ? times * Math.max(1, weight) : weight;
      },
      score: () => this.measure(analysis),
    };
    if (times > 1) revision.remove("junk", analysis.identity);
    const judging = origin === "user" && this.ready;
    teachMessage(revision, learner, analysis, {
      category: CATEGORY[label],
      origin,
      time: this.now(),
      judging,
    });
  }

  /** Learns from sorted mail. Each batch is saved as a whole, so that new mail never meets lessons without scores. */
  async train<Item extends Example>(
    batches: AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>,
    { rounds, alsoKnown = [], run = runToEnd, alsoWrite, afterBatch }: TrainingHooks<Item> = {},
  ): Promise<TrainingReport> {
    const report: TrainingReport = {
      read: 0,
      taught: 0,
      misfiled: 0,
      overruled: 0,
      errors: 0,
      rounds: 0,
      selfTest: null,
    };
    let learned: Item[] = [];
    for await (const batch of batches) {
      const { lessons, settings, sources } = this.holdings;
      const examples = withCarriedOver(batch, learned);
      const ids = examples.map(junkLessonId);
      const earlier = new Map((await lessons.find(ids)).map((lesson) => [lesson?.identity, lesson]));
      const options = {
        ...settings,
        trainingRounds: rounds ?? settings.trainingRounds,
        lessonOf: (identity: string) => earlier.get(identity),
      };
      const plan = await run(
        planTraining({ ...this.ownKnowledge, sources: [...sources, ...alsoKnown] }, examples, options),
      );
      await lessons.revise(
        ids,
        (revision) => {
          report.taught += applyPlan(revision, plan, this.now());
        },
        alsoWrite && (() => alsoWrite(plan)),
      );
      await afterBatch?.(plan, batch);
      report.read += batch.length;
      report.misfiled += plan.misfiled.length;
      report.overruled += plan.overruled;
      report.errors += plan.errors;
      report.rounds = Math.max(report.rounds, plan.rounds);
      report.selfTest = selfTestOf(plan) ?? report.selfTest;
      learned = learnedAmong(examples, plan);
    }
    return report;
  }

  /** Learns from what has become of mail that nobody answered for. Returns how many messages got a lesson. */
  async learnQuietly(mail: readonly FatedMessage[], alsoWrite?: AlsoWrite): Promise<number> {
    const { lessons, settings } = this.holdings;
    let learned = 0;
    await lessons.revise(
      mail.map(({ analysis }) => junkLessonId(analysis)),
      (revision) => {
        learned = learnFromFates(revision, this.knowledge, mail, {
          thresholds: settings,
          time: this.now(),
        });
      },
      alsoWrite,
    );
    return learned;
  }

  /** Adds mail that the user wrote to the record of senders. */
  async noteSent(mail: readonly (SentMail & { messageId: string; time: number })[]): Promise<void> {
    const lessons = mail.map(
      ({ messageId, time, recipients, ...sent }): Lesson => ({
        ...{
          model: "sent",
          identity: messageId,
          category: CATEGORY.good,
          origin: "training",
          weight: 0,
          tokens: NO_TOKENS,
        },
        time: Math.max(0, Math.min(time, this.now())),
        sent: { kind: "written", ...sent, recipients: recipients.slice(0, MAX_RECIPIENTS) },
      }),
    );
    await this.holdings.lessons.revise(lessons, (revision) => {
      for (const lesson of lessons)
        if (!revision.get("sent", lesson.identity)?.sent?.kind) revision.put(lesson);
    });
  }

  /** Gives lessons their senders as they are read today. Earlier versions noted none, or less. */
  async noteSenders(analyses: readonly Analysis[]): Promise<void> {
    await this.holdings.lessons.revise(analyses.map(junkLessonId), (revision) => {
      for (const { identity, facts } of analyses) {
        const [lesson, sender] = [revision.get("junk", identity), senderOf(facts)];
        if (lesson && sender && JSON.stringify(sender) !== JSON.stringify(lesson.sender))
          revision.put({ ...lesson, sender });
      }
    });
  }

  /** `words` is how many are kept readable. */
  bytes(words: number): number {
    const { lessons, sources } = this.holdings;
    return bytesOf(lessons.ledger, { cells: cellCount(lessons.models, sources), words });
  }

  isTooLarge(words: number): boolean {
    return this.bytes(words) > sizeLimitBytes(this.holdings.settings);
  }

  /** Brings all well under the size limit. Returns the sources and words that are left, for the caller to store. */
  async prune(words: readonly Word[], alsoWrite?: (left: Pruned) => Promise<unknown>): Promise<Pruned> {
    const { lessons, settings } = this.holdings;
    const excess = excessOfRows(lessons.ledger, settings);
    if (excess > 0) {
      const all: Omit<Lesson, "tokens">[] = [];
      await lessons.forEach(({ tokens: _, ...row }) => void all.push(row));
      const forgotten = lessonsToForget(all, excess);
      await lessons.revise(forgotten, (revision) => {
        for (const { model, identity } of forgotten) revision.forget(model, identity);
      });
    }
    const left: Pruned = { sources: [...prunedSources(this.holdings.sources, settings)], words: [] };
    const remodel = (models: Models): Models => {
      const others = { sources: left.sources, lessons: lessons.ledger, words: words.length };
      const pruned = prunedModels(models, others, settings, this.now());
      left.words = wordsStillCounted(words, pruned.junk, left.sources);
      return pruned;
    };
    await lessons.rewrite(remodel, prunedLesson, alsoWrite && (() => alsoWrite(left)));
    return left;
  }

  private get ownKnowledge(): Knowledge {
    const { lessons, sources } = this.holdings;
    return { own: lessons.models.junk, sources, scores: lessons.scores, senders: lessons.senders };
  }

  private get judge(): Judge {
    return { knowledge: this.knowledge, ready: this.ready, settings: this.holdings.settings };
  }

  private measure(analysis: Analysis): Measurement {
    const { knowledge } = this;
    const familiar =
      senderOf(analysis.facts) && byRecord(knowledge.senders, analysis.facts, new Set()).kind !== undefined;
    return measured(rawScore(knowledge, analysis).score, { signs: signsOf(analysis.facts), familiar });
  }
}

type Pruned = Pick<UserData, "sources" | "words">;
