import { ChaffError } from "../../engine/chaff-error";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Chunk {
  bytes: Bytes;
  /** How many of the file's own bytes have been read so far. */
  bytesRead: number;
}

export function joinBytes(parts: readonly Uint8Array[]): Bytes {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export async function readSlice(file: Blob, name: string, at: number, length: number): Promise<Bytes> {
  try {
    return new Uint8Array(await file.slice(at, at + length).arrayBuffer());
  } catch {
    throw new ChaffError("fileUnreadable", name);
  }
}
