import { ChaffError } from "../engine/chaff-error";

/** Some calls never answer: when the server goes away in mid-command, or a folder's index is missing. */
const TIME_LIMIT_MS = 30_000;

/** The call's answer, or a failure once it is overdue. Thunderbird may still carry the call out later. */
export async function withTimeLimit<Result>(call: Promise<Result>, extraMs = 0): Promise<Result> {
  const { promise: overdue, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new ChaffError("noAnswer")), TIME_LIMIT_MS + extraMs);
  try {
    return await Promise.race([call, overdue]);
  } finally {
    clearTimeout(timer);
  }
}

export function isOverdue(error: unknown): boolean {
  return error instanceof ChaffError && error.code === "noAnswer";
}
