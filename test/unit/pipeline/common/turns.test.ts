import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Turns } from "../../../../src/pipeline/common/turns";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function after(milliseconds, task) {
  const timer = setTimeout(task, milliseconds);
  return () => clearTimeout(timer);
}

const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

test("tasks run one at a time, the urgent ones first, also after a failure", async () => {
  const [turns, order] = [new Turns({ after }), []];
  const task = (name) => async () => {
    order.push(name);
    await wait(10);
    order.push(`${name} ends`);
  };
  const failed = turns.run(() => wait(10).then(() => Promise.reject(new Error("broken")))).catch(String);
  const all = Promise.all([turns.run(task("batch"), false), turns.run(task("click"))]);
  await vi.runAllTimersAsync();
  await all;
  expect([await failed, order]).toEqual(["Error: broken", ["click", "click ends", "batch", "batch ends"]]);
});

test.each([
  ["keeps the turn during a quick call", 100, ["called", "other", "other ends"]],
  [
    "lets others go during a slow call, and goes on between their turns",
    2000,
    ["other", "other ends", "called"],
  ],
])("a task that steps aside %s", async (_, callMs, expected) => {
  const [turns, order] = [new Turns({ after }), []];
  void turns.run(() => turns.steppingAside(wait(callMs)).then(() => order.push("called")));
  void turns.run(async () => {
    order.push("other");
    await wait(5000);
    order.push("other ends");
  });
  await vi.runAllTimersAsync();
  expect(order).toEqual(expected);
});
