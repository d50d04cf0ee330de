import { Page } from "../support/page";
import { until } from "../support/waiting";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export const rounded = (value) => Number(value.toPrecision(3));

/** Installs the built add-on, and returns a page of it that draws little while jobs run. */
export async function installChaff(thunderbird) {
  await thunderbird.install();
  await until(() => thunderbird.run(() => tabmail.tabInfo.length > 1), "the welcome page");
  return Page.options(thunderbird, "settings");
}

/** The wall time of a job, from the call to the news of its end. Waiting by polling would cost time itself. */
export async function timeJob(page, call, args) {
  const { milliseconds, job } = await page.run(
    async (request) => {
      const ask = (message) => browser.runtime.sendMessage(message);
      const started = performance.now();
      const answer = await ask(request);
      if (!answer.ok) throw new Error(answer.failure.code);
      const began = performance.now() - started;
      for (;;) {
        await new Promise((resolve) => setTimeout(resolve, 500));
        const { job: ended } = (await ask({ call: "status" })).value;
        if (ended.state !== "running") return { milliseconds: began + ended.milliseconds, job: ended };
      }
    },
    { call, args },
  );
  if (job.state !== "done") throw new Error(`${call}: ${JSON.stringify(job.failure)}`);
  return { milliseconds, result: job.result };
}
