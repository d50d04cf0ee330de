import type { Failure } from "../../engine/chaff-error";

const MAX_REPORTED = 20;

/** Adds to a report of failures, unless it says the same already or is long enough. */
export function report(failures: Failure[], failure: Failure | null): void {
  if (!failure || failures.length >= MAX_REPORTED) return;
  const { code, detail } = failure;
  if (!failures.some((each) => each.code === code && each.detail === detail)) failures.push({ code, detail });
}
