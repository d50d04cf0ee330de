import { ChaffError } from "../engine/chaff-error";
import { printable, writeError } from "./streams";

/** 1 is kept for answers, so that no failure reads as one. */
export const EXIT = { ok: 0, junk: 1, notListed: 1, failed: 2 } as const;

/** A failure whose message is already a sentence for the user. */
export class CommandError extends Error {
  /** What was found out all the same, for `--json`. */
  known?: Record<string, unknown>;
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function warn(text: string): void {
  writeError(`chaff: ${printable(text)}\n`);
}

export async function causeOf(error: unknown): Promise<string> {
  if (error instanceof ChaffError) return (await import("./wording")).failureText(error);
  return error instanceof Error ? error.message : String(error);
}
