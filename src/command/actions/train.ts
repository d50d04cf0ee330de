import { CATEGORY } from "../../engine/decision/verdict";
import type { TrainingReport } from "../../engine/filter";
import { junkLessonId, lessonKey } from "../../engine/lessons/lesson";
import { listEdits } from "../../engine/senders/list-editing";
import type { Analysis } from "../../engine/tokens/analysis";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { forgetBlocked } from "../../engine/training/blocked";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { analysesOf } from "../../pipeline/common/read-messages";
import { analyseOptions } from "../../pipeline/filtering/decision-context";
import { learnFromPlaces, type ReadPlace } from "../../pipeline/learning/fates";
import { MOST_SENT, noteSentMail } from "../../pipeline/learning/sent-mail";
import type { Core } from "../../pipeline/pipeline";
import { sharedSources } from "../database/knowledge";
import { readShared } from "../database/lookup";
import { OpenFilter } from "../database/open-filter";
import type { Summary } from "../database/summary";
import { updateDatabase } from "../database/update";
import { trustableSenders } from "../list-edits";
import type { Options } from "../options/options";
import { collectEarly } from "../short-run";
import { writeJson, writeOutput } from "../streams";
import { coreOf, examplesIn, maxRoundsOf } from "../training/examples";
import { Progress } from "../training/progress";

interface Result extends Omit<TrainingReport, "selfTest"> {
  /** Whether it learned from what has become of the mail, and not from the folders as they are. */
  quiet: boolean;
}

type Met = Pick<Analysis, "identity" | "facts">;

interface Run {
  core: Core;
  open: OpenFilter;
  options: Options;
  progress: Progress;
  /** The identities of the mail that is left out, as the deny-list or a rule junks it. */
  blocked: string[];
  /** Told of mail that the run may have learned. */
  learned(mail: readonly Met[]): void;
}

/** -T. All of it is saved at the end, or nothing. */
export async function train(options: Options): Promise<void> {
  collectEarly();
  const shared = await readShared(options.sharedDatabases);
  const isWhole = maxRoundsOf(options) !== undefined;
  const blocked: string[] = [];
  let result: Result | undefined;
  let sent = 0;
  await Progress.during((progress) =>
    updateDatabase(options.database, async (present) => {
      const open = new OpenFilter(present, shared);
      const core = coreOf(open, options);
      const [senders, own] = [new Set<string>(), new Set<string | null | undefined>()];
      const learned: Run["learned"] = (mail) => {
        for (const { identity, facts } of options.lists.allow ? mail : []) {
          if (open.lessons.get(junkLessonId({ identity }))?.category !== CATEGORY.good) continue;
          own.add(facts.deliveredTo).add(facts.isFromRecipient ? facts.from[0] : null);
          for (const pattern of trustableSenders(facts, "good", open)) senders.add(pattern);
        }
      };
      // The pipeline would pass over a folder that cannot be listed, which here is a mistake to tell of.
      for (const id of (await loadFolderMap(core)).sentIds)
        sent += Math.min(MOST_SENT, (await core.mail.folderCounts(id)).total);
      await noteSentMail(core);
      // A filter that cannot judge yet has given no verdicts.
      const isQuiet = !isWhole && open.filter.ready && (await core.mail.isFiltered());
      const run = { core, open, options, progress, blocked, learned };
      result = await (isQuiet ? learnQuietly(run) : learnAsFiled(run, shared));
      await forgetBlocked(open.lessons, blocked);
      const others = [...senders].filter((each) => !own.has(each));
      await open.lists.edit(listEdits("allow", others, "training", Date.now()));
      return open.contents;
    }),
  );
  const counts = { sent, blocked: blocked.length };
  if (options.json) writeJson({ ...result, ...counts });
  else if (result) writeOutput(resultText(result, counts));
}

async function learnQuietly({ core, open, options, progress, blocked, learned }: Run): Promise<Result> {
  const result = { read: 0, taught: 0, misfiled: 0, overruled: 0, errors: 0, rounds: 0, quiet: true };
  // Older lessons must not bring back a sender whom the user has since taken off the allow-list.
  const fresh: Met[] = [];
  result.taught = await learnFromPlaces(core, {
    async onRead(batch) {
      progress.show("Reading", batch.done);
      blocked.push(...batch.blocked);
      result.read += batch.mail.length;
      for (const { analysis, fate } of batch.mail) {
        const lesson = open.lessons.get(junkLessonId(analysis));
        if (!lesson) fresh.push(analysis);
        else if (
          fate &&
          lesson.origin === "user" &&
          (lesson.category === CATEGORY.good) !== (fate === "kept")
        )
          result.overruled++;
      }
      await open.filter.noteSenders(analysesOf(batch.mail));
      noteVerdicts(open, batch.mail);
    },
  });
  learned(fresh);
  await open.withinSizeLimit(options);
  return result;
}

/** A delivery writes nothing. Quiet learning goes by what the user does with unsure mail, so that is noted now. */
function noteVerdicts({ filter, lessons }: OpenFilter, mail: readonly ReadPlace[]): void {
  const scoreOf = new Map(lessons.scores.map((score) => [lessonKey(score), score]));
  lessons.revise(
    mail.map(({ analysis }) => junkLessonId(analysis)),
    (revision) => {
      for (const {
        analysis,
        message: { verdict },
      } of mail) {
        const score = scoreOf.get(lessonKey(junkLessonId(analysis)));
        const isAnswered = verdict === "unsure" && revision.get("junk", analysis.identity)?.origin === "user";
        if (verdict && !score) filter.noteVerdict(revision, analysis, verdict);
        else if (isAnswered && score && !score.question)
          revision.replaceScore({ ...score, question: "answered" });
      }
    },
  );
}

async function learnAsFiled(
  { core, open, options, progress, blocked, learned }: Run,
  shared: readonly Summary[],
): Promise<Result> {
  const read: Met[] = [];
  const onRead = (done: number, analyses: Analysis[]): void => {
    progress.show("Reading", done);
    if (options.lists.allow) read.push(...analyses);
  };
  const batches = examplesIn(core, options, analyseOptions(open), { blocked, onRead });
  const { selfTest, ...report } = await open.filter.train(batches, {
    rounds: maxRoundsOf(options),
    alsoKnown: sharedSources(shared),
    run: (steps) => progress.follow("Learning", steps),
    async afterBatch(_, examples) {
      const good = new Set(examples.flatMap(({ label, identity }) => (label === "good" ? identity : [])));
      learned(read.splice(0).filter(({ identity }) => good.has(identity)));
      await open.withinSizeLimit(options);
    },
  });
  // As in the add-on, training on a fair amount of mail brings an older database up to date.
  if (selfTest) open.lessonsTokeniser = TOKENISER_VERSION;
  return { ...report, quiet: false };
}

function resultText(
  { read, taught, misfiled, overruled, errors, rounds, quiet }: Result,
  { sent, blocked }: { sent: number; blocked: number },
): string {
  const lines = [
    quiet && "Chaff filters this Maildir, so only recent mail counts. Give ROUNDS to learn all of it.",
    `Messages read: ${read}`,
    `New to Chaff: ${taught}`,
    sent > 0 && `Sent messages: ${sent}`,
    misfiled > 0 && `Left out, as they look misfiled: ${misfiled}`,
    blocked > 0 && `Left out, as the deny-list or a rule junks them: ${blocked}`,
    overruled > 0 && `Left out, as they are in both folders or you marked them otherwise: ${overruled}`,
    !quiet && `Still not rated as filed: ${errors}`,
    !quiet && `Rounds: ${rounds}`,
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}
