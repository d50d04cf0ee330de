import type { HistoryRow } from "../history/history-row";
import { type Message, type MessageRef, refOf } from "../mail/message-ref";
import type { Command, Context } from "./observations";
import type { Actor, Stay, Trail, UserAnswer } from "./trail";

/** The next trail and its commands, while one step works them out. */
export class Draft {
  readonly trail: Trail;
  readonly commands: Command[] = [];
  /** The context keeps the rows as they were before this step. */
  editedRows: readonly HistoryRow[];

  constructor(
    trail: Trail,
    readonly context: Context,
  ) {
    this.trail = structuredClone(trail);
    this.editedRows = context.rows;
    // The history may know a message for longer than its trail does.
    for (const { place, placedAt, time, discarded } of context.rows.toReversed()) {
      if (this.stayIn(place.folderId)) continue;
      const since = placedAt ?? time;
      const by = placedAt === undefined ? "server" : "unknown";
      this.trail.stays.unshift({ folderId: place.folderId, since, by, ...(discarded && { leftAt: since }) });
    }
  }

  do(command: Command): void {
    this.commands.push(command);
  }

  record(row: HistoryRow, change: Partial<HistoryRow>): void {
    this.editedRows = this.editedRows.map((each) => (each === row ? { ...row, ...change } : each));
  }

  stayIn(folderId: string): Stay | undefined {
    return this.trail.stays.find((stay) => stay.folderId === folderId);
  }

  /** Its stay there, if that still goes on. */
  presentIn(folderId: string): Stay | undefined {
    const stay = this.stayIn(folderId);
    return stay?.leftAt === undefined ? stay : undefined;
  }

  enter(folderId: string, by: Actor, more: Partial<Stay> = {}): void {
    this.forgetStay(folderId);
    this.trail.stays.push({ folderId, since: this.context.now, by, ...more });
  }

  leave(folderId: string, wasMoved: boolean): void {
    if (!this.stayIn(folderId)) this.trail.stays.unshift({ folderId, since: 0, by: "server" });
    const stay = this.stayIn(folderId) as Stay;
    Object.assign(stay, { leftAt: stay.leftAt ?? this.context.now, wasMoved, isUnjudged: false });
  }

  forgetStay(folderId: string): void {
    this.trail.stays = this.trail.stays.filter((stay) => stay.folderId !== folderId);
  }

  /** The history's rows of the message in that folder's account. */
  rowsBeside(folderId: string): HistoryRow[] {
    const { rows, folders } = this.context;
    return rows.filter(({ place, originFolderId }) =>
      [place.folderId, originFolderId].some((id) => folders.shareAccount(id, folderId)),
    );
  }

  teach(message: Message, answer: UserAnswer): void {
    const { now } = this.context;
    const dated = { noticedAt: now, ...answer };
    this.trail.lesson = { message: refOf(message), since: now, answer: dated };
    this.do({ kind: "teach", message, answer: dated });
  }

  /** A pending lesson goes with its message. */
  followWithLesson(to: MessageRef): void {
    if (this.trail.lesson) this.trail.lesson.message = refOf(to);
  }

  /** What was pending is overtaken by what has happened since. */
  dropPending(): void {
    this.giveWay();
    delete this.trail.lesson;
  }

  /** Someone else has had the last word, so Chaff sets no mark again, and takes none for its own echo. */
  giveWay(): void {
    delete this.trail.marks;
    if (this.trail.ownMarks) this.trail.ownMarks.latest = [];
  }
}
