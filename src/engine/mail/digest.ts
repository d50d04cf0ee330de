import type { Binary } from "./binary";

const encoder = new TextEncoder();

/** 128 bits of SHA-256, in hex. */
export async function digestOf(content: Binary): Promise<string> {
  const digest = new DataView(await crypto.subtle.digest("SHA-256", encoder.encode(content)));
  return [0, 4, 8, 12].map((offset) => digest.getUint32(offset).toString(16).padStart(8, "0")).join("");
}
