// One line for each act on standard output. Problems go to standard error, and with --json to both.
import { type Bucket, NO_BUCKET } from "../../engine/buckets/bucket";
import { type Failure, failureOf } from "../../engine/chaff-error";
import type { HistoryRow } from "../../engine/history/history-row";
import type { Message } from "../../engine/mail/message-ref";
import { pathOf } from "../../pipeline/mail-host";
import { warn } from "../errors";
import { printable, writeJson, writeOutput } from "../streams";
import { failureText } from "../wording";
import type { Step } from "./imap/act";

/** A problem that lasts is named again after this. */
const REPEAT_MS = 3_600_000;

/** The add-on's sentences for these speak of Thunderbird. */
const CAUSES: Partial<Record<Failure["code"], (detail: string) => string>> = {
  noAnswer: () => "the connection to the server is lost.",
  noJunkFolder: () => "the account has no junk folder. Make one named Junk.",
  folderMissing: (path) => `the folder ${path} is not there.`,
  messageUnreadable: () => "the server cannot read it.",
  moveFailed: (detail) =>
    detail === "timeout" ? "the server did not answer." : `${detail}. Is the account full?`,
  markFailed: () => "the server refused the keyword.",
  unexpected: (detail) => detail,
};

type Named = Pick<Message, "sender" | "subject">;

export class Log {
  problems = 0;
  private readonly namedAt = new Map<string, number>();

  constructor(
    private readonly isJson: boolean,
    private readonly isDryRun: boolean,
  ) {}

  line(act: string, text: string, fields: object = {}): void {
    const time = new Date().toISOString();
    if (this.isJson) writeJson({ time, act, ...fields, ...(this.isDryRun && { dryRun: true }) });
    else writeOutput(`${time} ${this.isDryRun ? "(dry run) " : ""}${printable(text)}\n`);
  }

  acted({ message, change: { moveTo, addTags = [], removeTags = [] }, result }: Step): void {
    const about = {
      ...namesOf(message),
      messageId: message.headerMessageId,
      folder: pathOf(message.folderId),
    };
    const say = (act: string, what: string, more: object): void =>
      this.line(act, `${act} ${what}: ${described(message)}`, { ...about, ...more });
    if (result.moved && moveTo) say("moved", `to ${pathOf(moveTo)}`, { to: pathOf(moveTo) });
    else if (result.marked && addTags.length > 0) say("tagged", addTags.join(", "), { keywords: addTags });
    else if (result.marked && removeTags.length > 0)
      say("untagged", removeTags.join(", "), { keywords: removeTags });
    else if (!result.marked && !result.failure && addTags.length > 0)
      this.notice("the server keeps no keywords, so mail is not tagged.");
  }

  /** For a row of the history that has changed. */
  recorded(row: HistoryRow, before: HistoryRow | undefined, buckets: readonly Bucket[]): void {
    const { taught, taughtBucketId, problem } = row;
    if (taught && taught !== before?.taught)
      this.line("learned", `learned as ${taught}: ${described(row)}`, { ...namesOf(row), label: taught });
    if (taughtBucketId !== null && taughtBucketId !== before?.taughtBucketId) {
      const bucket =
        taughtBucketId === NO_BUCKET ? null : buckets.find(({ id }) => id === taughtBucketId)?.name;
      this.line("learned", `learned for ${bucket ?? "no bucket"}: ${described(row)}`, {
        ...namesOf(row),
        bucket,
      });
    }
    if (problem && !before?.problem && problem.code !== "messageMissing")
      this.problem(`${described(row)} stays where it is: ${causeOf(problem)}`);
  }

  failed(error: unknown): void {
    this.problem(causeOf(failureOf(error)));
  }

  problem(text: string): void {
    this.problems++;
    this.notice(text);
  }

  notice(text: string): void {
    for (const [each, time] of this.namedAt) {
      if (time > Date.now() - REPEAT_MS) break;
      this.namedAt.delete(each);
    }
    if (this.namedAt.has(text)) return;
    this.namedAt.set(text, Date.now());
    warn(text);
    if (this.isJson) this.line("problem", text, { error: text });
  }
}

function causeOf(failure: Failure): string {
  return CAUSES[failure.code]?.(failure.detail) ?? failureText(failure);
}

function namesOf({ sender, subject }: Named): Named {
  return { sender, subject };
}

function described({ sender, subject }: Named): string {
  return `"${subject}" from ${sender}`;
}
