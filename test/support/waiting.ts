import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";

/** Polls until `look` gives something truthy, and returns that. An error counts as "not yet". */
export async function until(look, what, timeout = 90_000) {
  const deadline = Date.now() + timeout;
  let cause;
  while (Date.now() < deadline) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      cause = error;
    }
    await setTimeout(50);
  }
  throw new Error(`Gave up waiting for ${what}${cause ? `: ${cause.message}` : ""}`, { cause });
}

export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}
