// The two folders of -T and -B, read by the pipeline.
import { ChaffError, type Failure } from "../../engine/chaff-error";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import type { Core } from "../../pipeline/pipeline";
import type { MailSource } from "../../pipeline/training/examples";
import { type MailExample, readExamples } from "../../pipeline/training/read-examples";
import { ownAddressesIn } from "../database/lookup";
import type { OpenFilter } from "../database/open-filter";
import { CommandError } from "../errors";
import { leftOut, readMailFolder } from "../maildir/mail-folder";
import { MaildirReader } from "../maildir/maildir-reader";
import { isBlank } from "../message";
import { type Options, wholeNumber } from "../options/options";

/** The third operand of -T and -B. */
export function maxRoundsOf({ operands: [, , rounds] }: Options): number | undefined {
  return rounds === undefined ? undefined : wholeNumber(rounds, "ROUNDS", 1);
}

export function coreOf(records: OpenFilter, options: Options): Core & { mail: MaildirReader } {
  const {
    operands: [junk = "", good = ""],
    sentFolders: sent,
    subjectMarker,
  } = options;
  const ownAddresses = () => ownAddressesIn({ places: records.places, senders: records.lessons.senders });
  return { mail: new MaildirReader({ junk, good, sent, subjectMarker }, ownAddresses), records, clock: Date };
}

/** `blocked` gets the identities of the junk that is left out. */
export async function* examplesIn(
  core: Core,
  { operands: [junk = "", good = ""] }: Options,
  reading: AnalyseOptions,
  { blocked, onRead }: { blocked: string[]; onRead(done: number, analyses: Analysis[]): void },
): AsyncGenerator<MailExample[]> {
  // A folder is in the order of delivery, which a sender cannot fake as they can a date.
  let time = 0;
  const sourceOf = (path: string, label: Label): MailSource => ({
    bytes: 1,
    async *examples() {
      for await (const each of readMailFolder(path))
        if (!isBlank(each.raw)) yield { ...each, category: CATEGORY[label], time: time++ };
    },
  });
  const sources = [sourceOf(junk, "junk"), sourceOf(good, "good")];
  const failures: Failure[] = [];
  const mail = { sources, recentOnly: false, total: 0, blocked, failures };
  let isEmpty = true;
  for await (const batch of readExamples(core, mail, reading, {
    signal: new AbortController().signal,
    onRead,
  })) {
    isEmpty = false;
    yield batch;
  }
  for (const { code, detail } of failures) await leftOut(new ChaffError(code, detail));
  if (isEmpty) throw new CommandError("neither folder holds any mail to learn from.");
}
