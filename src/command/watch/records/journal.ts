// Tables in memory, whose changes are appended to a file. Each frame is there whole or not at all.
import * as fs from "node:fs";
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { PRIVATE_FILE } from "../../database/lock";
import { CommandError } from "../../errors";

const SIGNATURE = "chaff watch ";
const HEAD = Buffer.from(`${SIGNATURE}1\n`);
/** A frame starts with its length and its checksum. */
const FRAME_HEAD = 8;
const ROWS_A_FRAME = 500;
const SPARE_BYTES = 4 * 2 ** 20;

type Key = string | number;
/** Without a value, the row is gone. */
type Change = [table: string, key: Key, value: unknown];

/** Rows keep the order in which they were added. Never change one in place. */
export class Table<Id extends Key, Row> {
  readonly changed = new Set<Id>();
  readonly rows = new Map<Id, Row>();

  constructor(private readonly onChange: () => void) {}

  get all(): Row[] {
    return [...this.rows.values()];
  }

  get(id: Id): Row | undefined {
    return this.rows.get(id);
  }

  set(id: Id, row: Row): void {
    this.rows.set(id, row);
    this.note(id);
  }

  delete(id: Id): void {
    if (this.rows.delete(id)) this.note(id);
  }

  /** The oldest rows make room. */
  keepNewest(most: number): void {
    for (const id of this.rows.keys()) {
      if (this.rows.size <= most) return;
      this.delete(id);
    }
  }

  private note(id: Id): void {
    this.changed.add(id);
    this.onChange();
  }
}

/** All that is changed within one task of the event loop goes into one frame. */
export class Journal {
  readonly isNew: boolean;
  private readonly tables = new Map<string, Table<Key, unknown>>();
  private descriptor: number | undefined;
  private size = 0;
  private compactSize = 0;
  private isWriteDue = false;

  /** `onFailure` must end the process, as the file then lags behind the tables. */
  constructor(
    private readonly path: string,
    private readonly isReadOnly: boolean,
    private readonly onFailure: (error: unknown) => never,
  ) {
    this.isNew = !fs.existsSync(path);
    if (!this.isNew) this.load(fs.readFileSync(path));
  }

  table<Id extends Key, Row>(name: string): Table<Id, Row> {
    const table = this.tables.get(name) ?? new Table(() => this.writeSoon());
    this.tables.set(name, table);
    return table as unknown as Table<Id, Row>;
  }

  /** A number that this name has not had before. */
  nextNumber(name: string): number {
    const counters = this.table<string, number>("counters");
    const number = (counters.get(name) ?? 0) + 1;
    counters.set(name, number);
    return number;
  }

  /** Ends when all changes so far would outlast a power cut. */
  async flush(): Promise<void> {
    await new Promise(setImmediate);
    this.write(true);
  }

  private writeSoon(): void {
    if (!this.isWriteDue) setImmediate(() => this.write(false));
    this.isWriteDue = true;
  }

  private write(isSynced: boolean): void {
    this.isWriteDue = false;
    const changes: Change[] = [];
    for (const [name, { changed, rows }] of this.tables) {
      for (const key of changed) changes.push([name, key, rows.get(key)]);
      changed.clear();
    }
    if (this.isReadOnly) return;
    try {
      if (changes.length > 0) {
        if (this.descriptor === undefined || this.size > 4 * this.compactSize + SPARE_BYTES) this.compact();
        else this.append(this.descriptor, changes);
      }
      if (isSynced && this.descriptor !== undefined) fs.fdatasyncSync(this.descriptor);
    } catch (error) {
      this.onFailure(new CommandError(`${this.path} could not be written: ${(error as Error).message}.`));
    }
  }

  private append(descriptor: number, changes: readonly Change[]): void {
    const body = serialize(changes);
    const head = Buffer.alloc(FRAME_HEAD);
    head.writeUInt32LE(body.length);
    head.writeUInt32LE(crc32(body), 4);
    fs.writeFileSync(descriptor, Buffer.concat([head, body]));
    this.size += FRAME_HEAD + body.length;
  }

  /** Also the first write of each run, which leaves a torn frame behind. */
  private compact(): void {
    const draft = `${this.path}.chaff-tmp`;
    fs.rmSync(draft, { force: true });
    const descriptor = fs.openSync(draft, "wx", PRIVATE_FILE);
    fs.writeFileSync(descriptor, HEAD);
    this.size = HEAD.length;
    const changes: Change[] = [];
    for (const [name, { rows }] of this.tables)
      for (const [key, row] of rows)
        if (changes.push([name, key, row]) === ROWS_A_FRAME) this.append(descriptor, changes.splice(0));
    this.append(descriptor, changes);
    fs.fsyncSync(descriptor);
    fs.renameSync(draft, this.path);
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = descriptor;
    this.compactSize = this.size;
  }

  private load(bytes: Buffer): void {
    const damaged = new CommandError(
      `${this.path} is damaged. Remove it: Chaff keeps its training, and leaves the mail that is there by then alone.`,
    );
    if (!bytes.subarray(0, HEAD.length).equals(HEAD)) {
      const isNewer = bytes.toString("latin1", 0, SIGNATURE.length) === SIGNATURE;
      throw isNewer ? new CommandError(`${this.path} was made by a newer Chaff. Update Chaff.`) : damaged;
    }
    for (let at = HEAD.length; at + FRAME_HEAD <= bytes.length; ) {
      const end = at + FRAME_HEAD + bytes.readUInt32LE(at);
      const body = bytes.subarray(at + FRAME_HEAD, end);
      if (body.length === 0 || crc32(body) !== bytes.readUInt32LE(at + 4)) {
        // A crash tears only the last frame, and a power cut may leave zeros after it.
        if (bytes.subarray(end).some(Boolean)) throw damaged;
        return;
      }
      // A copy, since typed arrays would keep the whole file in memory.
      for (const [name, key, row] of deserialize(Buffer.from(body)) as Change[]) {
        const { rows } = this.table(name);
        if (row === undefined) rows.delete(key);
        else rows.set(key, row);
      }
      at = end;
    }
  }
}
