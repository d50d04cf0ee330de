// The kernel's lock on a file, which ends with its process. Node has no call for it, and no native library
// comes ready-built for every server, so each system's own way is used.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, openSync } from "node:fs";
import { systemCode } from "../errors";
import { findProgram } from "../programs";

export const PRIVATE_FILE = 0o600;
/** macOS and the BSDs lock a file as they open it. */
const O_EXLOCK = /darwin|bsd/.test(process.platform) ? 0x20 : 0;
const { O_RDWR, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;

const RETRY_MS = 20;

export class LockedError extends Error {}

/** Creates the file if need be. The lock lasts until the descriptor is closed. */
export async function openLocked(path: string, ifTaken: "wait" | "fail"): Promise<number> {
  const flags = O_RDWR | O_CREAT | O_NOFOLLOW;
  if (!O_EXLOCK) return openWithFlock(path, flags, ifTaken);
  for (;;) {
    try {
      // A thread that waited in the kernel would keep the process from ending.
      return openSync(path, flags | O_EXLOCK | O_NONBLOCK, PRIVATE_FILE);
    } catch (error) {
      if (systemCode(error) !== "EAGAIN") throw error;
      if (ifTaken === "fail") throw new LockedError();
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** The lock belongs to the open file that both processes share, so it outlasts the program that took it. */
async function openWithFlock(path: string, flags: number, ifTaken: "wait" | "fail"): Promise<number> {
  const flock = findProgram("flock");
  if (!flock) throw new Error("the program flock is missing. Install util-linux or BusyBox");
  const descriptor = openSync(path, flags, PRIVATE_FILE);
  try {
    const child = spawn(flock, ifTaken === "fail" ? ["-n", "3"] : ["3"], {
      stdio: ["ignore", "ignore", "pipe", descriptor],
    });
    let complaint = "";
    child.stderr?.on("data", (text) => {
      complaint += text;
    });
    const [status] = await once(child, "close");
    if (status === 0) return descriptor;
    if (ifTaken === "fail" && status === 1 && complaint === "") throw new LockedError();
    throw new Error(complaint.trim() || "flock was stopped");
  } catch (error) {
    closeSync(descriptor);
    throw error instanceof LockedError
      ? error
      : new Error(`it cannot be locked (${(error as Error).message})`);
  }
}
