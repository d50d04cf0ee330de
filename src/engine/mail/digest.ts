import type { Binary } from "./binary";

const encoder = new TextEncoder();
let ownSha256: ((text: string) => string) | undefined;

/** For a host that has a quicker way than the web's, which hands each text to another thread. `sha256` gives hex. */
export function useSha256(sha256: (text: string) => string): void {
  ownSha256 = sha256;
}

/** 128 bits of SHA-256, in hex. */
export async function digestOf(content: Binary): Promise<string> {
  if (ownSha256) return ownSha256(content).slice(0, 32);
  const digest = new DataView(await crypto.subtle.digest("SHA-256", encoder.encode(content)));
  return [0, 4, 8, 12].map((offset) => digest.getUint32(offset).toString(16).padStart(8, "0")).join("");
}
