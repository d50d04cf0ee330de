import type { Verdict } from "../decision/verdict";
import { type Binary, toBinary } from "./binary";

/** The command's marks stand at the top, below what the delivery itself added. */
const MARKED_WITHIN_BYTES = 16 * 1024;
const HEADER = "X-Chaff-Verdict: ";

/** What the command said of a message when it came, if it has marked it. */
export function commandVerdictOf(raw: Uint8Array | Binary): Verdict | undefined {
  const start =
    typeof raw === "string"
      ? raw.slice(0, MARKED_WITHIN_BYTES)
      : toBinary(raw.subarray(0, MARKED_WITHIN_BYTES));
  // The plain search spares nearly all mail the patterns, which are slow where the JIT is off.
  if (!start.includes(HEADER)) return undefined;
  const [head = ""] = start.split(/\n\r*\n/, 1);
  return /^X-Chaff-Verdict: (junk|good|unsure)$/m.exec(head)?.[1] as Verdict | undefined;
}
