/** A string with one character for each byte, so that native string search works on undecoded mail. */
export type Binary = string;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const ARGUMENTS_AT_ONCE = 8192;

const BEYOND_BYTES = /[^\0-\xff]/;

export const NON_ASCII = /[^\0-\x7f]/;

export function toBinary(bytes: Uint8Array): Binary {
  let binary = "";
  for (let start = 0; start < bytes.length; start += ARGUMENTS_AT_ONCE) {
    const piece = bytes.subarray(start, start + ARGUMENTS_AT_ONCE);
    const text = utf8.decode(piece);
    binary += NON_ASCII.test(text) ? Reflect.apply(String.fromCharCode, null, piece) : text;
  }
  return binary;
}

/** Thunderbird has it, and Node 20 does not. */
const { fromBase64 } = Uint8Array as { fromBase64?: (text: string) => Uint8Array };

export function toBytes(binary: Binary): Uint8Array {
  // Two native calls are far faster than a loop where the JIT is off.
  if (fromBase64 && !BEYOND_BYTES.test(binary)) return fromBase64(btoa(binary));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0, length = binary.length; i < length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
