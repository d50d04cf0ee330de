// The kernel's lock on a file, which ends with its process. Node has no call for it, and no native library
// comes ready-built for every server, so each system's own way is used.
import { spawnSync } from "node:child_process";
import { closeSync, constants, openSync } from "node:fs";
import { systemCode } from "../errors";
import { findProgram } from "../programs";

export const PRIVATE_FILE = 0o600;
/** macOS and the BSDs lock a file as they open it. */
const O_EXLOCK = /darwin|bsd/.test(process.platform) ? 0x20 : 0;
const { O_RDWR, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;

export class LockedError extends Error {}

/** Creates the file if need be. The lock lasts until the descriptor is closed. */
export function openLocked(path: string, ifTaken: "wait" | "fail"): number {
  const flags = O_RDWR | O_CREAT | O_NOFOLLOW;
  if (!O_EXLOCK) return openWithFlock(path, flags, ifTaken);
  try {
    return openSync(path, flags | O_EXLOCK | (ifTaken === "fail" ? O_NONBLOCK : 0), PRIVATE_FILE);
  } catch (error) {
    throw systemCode(error) === "EAGAIN" ? new LockedError() : error;
  }
}

/** The lock belongs to the open file that both processes share, so it outlasts the program that took it. */
function openWithFlock(path: string, flags: number, ifTaken: "wait" | "fail"): number {
  const flock = findProgram("flock");
  if (!flock) throw new Error("the program flock is missing. Install util-linux or BusyBox");
  const descriptor = openSync(path, flags, PRIVATE_FILE);
  const { status, error, stderr } = spawnSync(flock, ifTaken === "fail" ? ["-n", "3"] : ["3"], {
    stdio: ["ignore", "ignore", "pipe", descriptor],
    encoding: "utf8",
  });
  if (status === 0) return descriptor;
  closeSync(descriptor);
  if (ifTaken === "fail" && status === 1 && stderr === "") throw new LockedError();
  throw new Error(`it cannot be locked (${error?.message ?? (stderr.trim() || "flock was stopped")})`);
}
