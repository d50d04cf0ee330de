// The database as the watcher sees it: the file, and on top of it the edits that wait in the journal.
// So a lesson is safe at once, however long another command holds the lock.
import type { ListChange } from "../../../engine/senders/list-editing";
import { Mutex } from "../../../pipeline/common/mutex";
import type { DatabaseRecords } from "../../database/records";
import { changeDatabase, Database, type DatabaseOptions } from "../../database/update";
import { applyEdit, type Edit } from "./edits";
import type { Journal, Table } from "./journal";

/** Each verdict leaves a score, and those alone are not worth a write. */
const MOST_WAITING = 100;

export class EditedDatabase {
  /** Changed only in memory. */
  records: DatabaseRecords;
  private readonly file: Database;
  private hasEdits = false;
  private readonly waiting: Table<number, Edit>;
  private readonly saving = new Mutex();

  constructor(
    private readonly path: string,
    private readonly options: DatabaseOptions,
    private readonly journal: Journal,
  ) {
    this.waiting = journal.table("edits");
    this.file = new Database(path, options);
    this.records = this.file.records;
  }

  get isWorthSaving(): boolean {
    const edits = this.waiting.all;
    return (
      edits.length > MOST_WAITING || edits.some((each) => each.kind !== "lessons" || each.lessons.length > 0)
    );
  }

  /** Takes in what any command has written. Call it once before anything else. */
  async refresh(): Promise<void> {
    this.file.refresh();
    const { records } = this.file;
    if (records === this.records && this.hasEdits) return;
    for (const edit of this.waiting.rows.values()) await applyEdit(records, edit);
    this.records = records;
    this.hasEdits = true;
  }

  apply(edit: Edit): Promise<ListChange[]> {
    this.keep(edit);
    return applyEdit(this.records, edit);
  }

  /** For an edit that is made in memory already. */
  keep(edit: Edit): void {
    this.waiting.set(this.journal.nextNumber("edits"), edit);
  }

  save(): Promise<void> {
    return this.saving.run(async () => {
      if (this.waiting.rows.size === 0) return;
      const { result: saved } = await changeDatabase(this.path, this.options, async (records) => {
        const edits = [...this.waiting.rows];
        for (const [, edit] of edits) await applyEdit(records, edit);
        return edits.map(([number]) => number);
      });
      for (const number of saved) this.waiting.delete(number);
    });
  }
}
