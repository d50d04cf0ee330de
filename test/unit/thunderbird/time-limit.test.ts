import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { isOverdue } from "../../../src/pipeline/mail-host";
import { withTimeLimit } from "../../../src/thunderbird/time-limit";

beforeAll(() => void vi.useFakeTimers());
afterAll(() => void vi.useRealTimers());

test("each call has a limit of its own, and no timer outlasts the last call", async () => {
  const overdue = [];
  const hang = (name, extraMs) =>
    withTimeLimit(new Promise(() => {}), extraMs).catch((error) => isOverdue(error) && overdue.push(name));
  hang("first");
  hang("large", 20_000);
  await vi.advanceTimersByTimeAsync(10_200);
  hang("later");
  await expect(withTimeLimit(Promise.resolve(7))).resolves.toBe(7);
  await expect(withTimeLimit(Promise.reject(new Error("refused")))).rejects.toThrow("refused");

  for (const [step, expected] of [
    [19_700, []],
    [1000, ["first"]],
    [10_000, ["first", "later"]],
    [10_000, ["first", "later", "large"]],
  ]) {
    await vi.advanceTimersByTimeAsync(step);
    expect(overdue).toEqual(expected);
  }
  expect(vi.getTimerCount()).toBe(0);
});
