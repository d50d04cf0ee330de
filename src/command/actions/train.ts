import { CATEGORY } from "../../engine/decision/verdict";
import type { TrainingReport } from "../../engine/filter";
import { junkLessonId, lessonKey } from "../../engine/lessons/lesson";
import type { Analysis } from "../../engine/tokens/analysis";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { forgetBlocked } from "../../engine/training/blocked";
import { QUIET_BATCH } from "../../engine/training/quiet";
import { knowledgeOf, needsQsfKeys, ratingKnowledge, sharedSources } from "../database/knowledge";
import { ownSummary, readShared } from "../database/lookup";
import { OpenFilter } from "../database/open-filter";
import type { Summary } from "../database/summary";
import { updateDatabase } from "../database/update";
import { markSenders, trustableSenders } from "../list-edits";
import type { Options } from "../options/options";
import { ordersIn } from "../orders";
import { writeJson, writeOutput } from "../streams";
import { BlockedMail } from "../training/blocked-mail";
import { exampleBatches, maxRoundsOf } from "../training/examples";
import { Progress } from "../training/progress";
import { sentMail } from "../training/sent-mail";
import { type SettledMessage, settledMail } from "../training/settled-mail";

interface Result extends Omit<TrainingReport, "selfTest"> {
  /** Whether it learned from what has become of the mail, and not from the folders as they are. */
  quiet: boolean;
}

interface Run {
  open: OpenFilter;
  options: Options;
  shared: readonly Summary[];
  progress: Progress;
  blocked: BlockedMail;
  /** Told of each message that the run has learned. */
  learned(message: Pick<Analysis, "identity" | "facts">): void;
}

/** -T. All of it is saved at the end, or nothing. */
export async function train(options: Options): Promise<void> {
  const shared = await readShared(options.sharedDatabases);
  let result: Result | undefined;
  // What can be read before the lock is taken is, so that the user's answers need not wait.
  const sent = await sentMail(options);
  const blocked = new BlockedMail(ordersIn(await ownSummary(options.database), shared));
  await Progress.during(async (progress) => {
    const quiet = await mailToLearnQuietly(options, shared, progress);
    await updateDatabase(options.database, async (present) => {
      const open = new OpenFilter(present, shared);
      const patterns = new Set<string>();
      const own = new Set<string | null | undefined>();
      const learned: Run["learned"] = (message) => {
        if (!options.lists.allow || open.lessons.get(junkLessonId(message))?.category !== CATEGORY.good)
          return;
        const { facts } = message;
        own.add(facts.deliveredTo).add(facts.isFromRecipient ? facts.from[0] : null);
        for (const pattern of trustableSenders(facts, "good", open)) patterns.add(pattern);
      };
      const run = { open, options, shared, progress, blocked, learned };
      await open.filter.noteSent(sent);
      result = await (quiet ? learnQuietly(run, quiet) : learnAsFiled(run));
      await forgetBlocked(open.lessons, blocked.identities);
      const edit = {
        list: "allow",
        patterns: [...patterns].filter((each) => !own.has(each)),
        origin: "training",
      } as const;
      await markSenders(open, edit, "good");
      return open.contents;
    });
  });
  const counts = { sent: sent.length, blocked: blocked.identities.length };
  if (options.json) writeJson({ ...result, ...counts });
  else if (result) writeOutput(resultText(result, counts));
}

/** A filter that cannot judge yet has given no verdicts, and ROUNDS asks for a whole training. */
async function mailToLearnQuietly(
  options: Options,
  shared: readonly Summary[],
  progress: Progress,
): ReturnType<typeof settledMail> {
  if (maxRoundsOf(options) !== undefined) return null;
  const own = await ownSummary(options.database);
  const { knowledge, ready } = ratingKnowledge(knowledgeOf(own), own.taught, shared);
  const reading = { ignoredWords: own.settings.ignoredWords, qsfKeys: needsQsfKeys(knowledge.sources) };
  return ready ? settledMail(options, reading, progress) : null;
}

async function learnQuietly(
  { open, options, blocked, learned }: Run,
  all: SettledMessage[],
): Promise<Result> {
  const mail = all.filter(({ analysis, fate }) => fate === "kept" || !blocked.leavesOut(analysis));
  const lessonOf = ({ analysis }: SettledMessage) => open.lessons.get(junkLessonId(analysis));
  const overruled = mail.filter((each) => {
    const lesson = each.fate && lessonOf(each);
    return lesson?.origin === "user" && (lesson.category === CATEGORY.good) !== (each.fate === "kept");
  }).length;
  // Older lessons must not bring back a sender whom the user has since taken off the allow-list.
  const fresh = mail.filter((each) => !lessonOf(each));
  await open.filter.noteSenders(mail.map(({ analysis }) => analysis));
  let taught = 0;
  for (let at = 0; at < mail.length; at += QUIET_BATCH) {
    const batch = mail.slice(at, at + QUIET_BATCH);
    noteVerdicts(open, batch);
    taught += await open.filter.learnQuietly(
      batch.flatMap(({ analysis, fate }) => (fate ? { analysis, fate } : [])),
    );
  }
  for (const { analysis } of fresh) learned(analysis);
  await open.withinSizeLimit(options);
  return { read: mail.length, taught, misfiled: 0, overruled, errors: 0, rounds: 0, quiet: true };
}

/** A delivery writes nothing. Quiet learning goes by what the user does with unsure mail, so that is noted now. */
function noteVerdicts({ filter, lessons }: OpenFilter, mail: readonly SettledMessage[]): void {
  const scoreOf = new Map(lessons.scores.map((score) => [lessonKey(score), score]));
  lessons.revise(
    mail.map(({ analysis }) => junkLessonId(analysis)),
    (revision) => {
      for (const { analysis, verdict } of mail) {
        const score = scoreOf.get(lessonKey(junkLessonId(analysis)));
        const isAnswered = verdict === "unsure" && revision.get("junk", analysis.identity)?.origin === "user";
        if (verdict && !score) filter.noteVerdict(revision, analysis, verdict);
        else if (isAnswered && score && !score.question)
          revision.replaceScore({ ...score, question: "answered" });
      }
    },
  );
}

async function learnAsFiled({ open, options, shared, progress, blocked, learned }: Run): Promise<Result> {
  const batches = exampleBatches(options, open.reading, progress, blocked);
  const { selfTest, ...report } = await open.filter.train(batches, {
    rounds: maxRoundsOf(options),
    alsoKnown: sharedSources(shared),
    run: (steps) => progress.follow("Learning", steps),
    async afterBatch(_, examples) {
      for (const example of examples) if (example.label === "good") learned(example);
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
