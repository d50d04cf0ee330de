import { closeSync, fstatSync, readSync } from "node:fs";

const STREAM_CHUNK_BYTES = 2 ** 20;

/**
 * The bytes that a file had when it was opened, read only when they are asked for. Node's own `openAsBlob` takes
 * a size modulo 4 GiB, and fails once anything is appended.
 */
export class DiskFile extends File {
  constructor(
    private readonly descriptor: number,
    name: string,
    private readonly start = 0,
    size = fstatSync(descriptor).size,
  ) {
    super([], name);
    Object.defineProperty(this, "size", { value: size });
  }

  override slice(from = 0, to = this.size): DiskFile {
    const within = (place: number): number =>
      place < 0 ? Math.max(0, this.size + place) : Math.min(place, this.size);
    const size = Math.max(0, within(to) - within(from));
    return new DiskFile(this.descriptor, this.name, this.start + within(from), size);
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(this.size);
    if (readSync(this.descriptor, bytes, 0, this.size, this.start) < this.size)
      throw new DOMException(`${this.name} has shrunk.`, "NotReadableError");
    return bytes.buffer;
  }

  override async text(): Promise<string> {
    return new TextDecoder().decode(await this.arrayBuffer());
  }

  override stream(): ReturnType<File["stream"]> {
    let at = 0;
    return new ReadableStream({
      pull: async (controller) => {
        const piece = await this.slice(at, at + STREAM_CHUNK_BYTES).arrayBuffer();
        at += piece.byteLength;
        if (piece.byteLength === 0) controller.close();
        else controller.enqueue(new Uint8Array(piece));
      },
    });
  }

  /** The start of what has been appended since it was opened. */
  appended(length: number): string {
    const bytes = Buffer.alloc(length);
    return bytes.toString("latin1", 0, readSync(this.descriptor, bytes, 0, length, this.start + this.size));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
