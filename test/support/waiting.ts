import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";

/** Polls until `look` gives something truthy, and returns that. An error counts as "not yet". */
export async function until(look, what, timeout = 90_000) {
  const start = Date.now();
  let cause;
  while (Date.now() < start + timeout) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      cause = error;
    }
    // Each look takes time from the work that is waited for.
    await setTimeout(Math.min(500, 50 + (Date.now() - start) / 10));
  }
  throw new Error(`Gave up waiting for ${what}${cause ? `: ${cause.message}` : ""}`, { cause });
}

/** Below the range that the system hands out, and apart for each process, so that no two servers get the same. */
let nextPort = 10_000 + (process.pid % 400) * 50;

export async function freePort() {
  for (;;) {
    const port = nextPort++;
    const isFree = await new Promise((resolve) => {
      const server = createServer().on("error", () => resolve(false));
      server.listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
    });
    if (isFree) return port;
  }
}
