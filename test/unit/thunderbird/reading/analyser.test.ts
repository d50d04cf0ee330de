import "../../../support/newer-built-ins";
import { beforeEach, expect, test, vi } from "vitest";
import { analyseInWorker, retireAnalyser } from "../../../../src/thunderbird/reading/analyser";

let workers;

/** Answers with the message's own text, when the test says so. */
class FakeWorker {
  requests = [];
  ended = false;
  constructor() {
    workers.push(this);
  }
  postMessage(requests) {
    if (this.ended) throw new Error("the worker has ended");
    this.requests.push(...requests);
  }
  terminate() {
    this.ended = true;
  }
  answer() {
    const answers = this.requests.splice(0).map(({ id, raw }) => ({ id, analysis: raw }));
    this.onmessage({ data: { answers, ended: answers.length } });
  }
}

const analyse = (text) => analyseInWorker(text, { ignoredWords: [] });

beforeEach(() => {
  retireAnalyser();
  workers = [];
  vi.stubGlobal("Worker", FakeWorker);
});

test("a retired worker answers all that it was given and then ends, while a new one takes later mail", async () => {
  const early = [analyse("sent"), analyse("still unsent")];
  retireAnalyser();
  const late = analyse("late");
  const [old, fresh] = workers;
  old.answer();
  expect(old.ended).toBe(false);
  old.answer();
  fresh.answer();
  expect(await Promise.all([...early, late])).toEqual(["sent", "still unsent", "late"]);
  expect(workers.map(({ ended }) => ended)).toEqual([true, false]);
});

test("a message that waits for its PDF holds up no other, and keeps a retired worker alive", async () => {
  const slow = analyse("with a PDF");
  const [worker] = workers;
  const [{ id }] = worker.requests.splice(0);
  worker.onmessage({ data: { answers: [], ended: 1 } });
  const quick = analyse("plain");
  worker.answer();
  expect(await quick).toBe("plain");
  retireAnalyser();
  expect(worker.ended).toBe(false);
  worker.onmessage({ data: { answers: [{ id, analysis: "read" }], ended: 0 } });
  expect([await slow, worker.ended]).toEqual(["read", true]);
});

test("a worker that crashes fails its own messages alone", async () => {
  const lost = analyse("lost");
  retireAnalyser();
  const kept = analyse("kept");
  workers[0].onerror({ message: "out of memory" });
  await expect(lost).rejects.toMatchObject({ code: "messageUnreadable", detail: "out of memory" });
  workers[1].answer();
  expect(await kept).toBe("kept");
  expect(workers.map(({ ended }) => ended)).toEqual([true, false]);
});
