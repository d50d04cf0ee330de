// pdf.js has no limit on what a stream unpacks to, and a limit on the heap does not cover its buffers.
import type { DocumentReader } from "../../engine/mail/attached-text";
import { DOCUMENT_LIMITS } from "../../engine/mail/limits";

/** Buffers below this size are short-lived, and are not counted. */
const LARGE_BYTES = 64 * 1024;

/** The reader, held to the limit of unpacked size. It changes globals, so it needs a worker or process of its own. */
export function withMemoryGuard(read: DocumentReader): DocumentReader {
  let left = Number.POSITIVE_INFINITY;
  const guarded: Uint8ArrayConstructor = new Proxy(Uint8Array, {
    construct(target, args, subclass): object {
      const [size] = args;
      if (typeof size === "number" && size >= LARGE_BYTES) left -= size;
      if (left < 0) throw new RangeError("The PDF unpacks to too much.");
      return Reflect.construct(target, args, subclass === guarded ? target : subclass);
    },
  });
  // Without the platform's unpacker, pdf.js uses its own, whose buffers are counted. zip.js has taken it on loading.
  Object.assign(globalThis, { Uint8Array: guarded, DecompressionStream: undefined });
  return async (bytes) => {
    left = DOCUMENT_LIMITS.unpackedBytes;
    const text = await read(bytes);
    const wasWithinLimit = left >= 0;
    left = Number.POSITIVE_INFINITY;
    return wasWithinLimit ? text : null;
  };
}
