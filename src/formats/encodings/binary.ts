import { ChaffError } from "../../engine/chaff-error";
import type { Tokens } from "../../engine/model/model";
import type { Bytes } from "./bytes";

/** Reads big-endian numbers, one after another. */
export class ByteReader {
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly source: Bytes) {
    this.view = new DataView(source.buffer, source.byteOffset, source.length);
  }

  get left(): number {
    return this.source.length - this.at;
  }

  uint32(): number {
    return this.view.getUint32(this.advance(4));
  }

  bytes(length: number): Bytes {
    return this.source.subarray(this.advance(length), this.at);
  }

  tokens(length: number): Tokens {
    const { view } = this;
    const start = this.advance(length * 8);
    const tokens = new Float64Array(length);
    for (let i = 0; i < length; i++) {
      const token = view.getFloat64(start + i * 8);
      if (!(token >= 1 && Number.isSafeInteger(token))) throw new ChaffError("fileDamaged", "tokens");
      tokens[i] = token;
    }
    return tokens;
  }

  private advance(length: number): number {
    if (length > this.left) throw new ChaffError("fileTruncated");
    this.at += length;
    return this.at - length;
  }
}

export function tokenBytes(tokens: Tokens): Bytes {
  const view = new DataView(new ArrayBuffer(tokens.length * 8));
  for (let i = 0; i < tokens.length; i++) view.setFloat64(i * 8, tokens[i] as number);
  return new Uint8Array(view.buffer);
}

export function uint32Bytes(numbers: ArrayLike<number>): Bytes {
  const view = new DataView(new ArrayBuffer(numbers.length * 4));
  for (let i = 0; i < numbers.length; i++) view.setUint32(i * 4, numbers[i] as number);
  return new Uint8Array(view.buffer);
}

export async function sha256(bytes: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}
